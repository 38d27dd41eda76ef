"""What every chapter is made from."""

from ..._numerics.arrays import Bools, Floats, Ints, Values
from ..._report import bibliography, style
from ..._report.numerals import attained_percent, interval_text, outwards, percent, probability, upwards
from ..._report.plots import nuisance_grid
from ..._report.terms import Terms, aim
from .._inside import pmf
from .chances import chance_at, chance_surface
from .entries import Entry, Erratum, Status, compared, gives, printed_table
from .figures import Figure, drawing, legend_above
from .markup import Verbatim, escaped
from .parallel import map_jobs
from .tables import Column, Mark, Table, places_at, rounded_down, rounded_up
from .text import Text, listed, plural

__all__ = [
    "Bools",
    "Column",
    "Entry",
    "Erratum",
    "Figure",
    "Floats",
    "Ints",
    "Mark",
    "Status",
    "Table",
    "Terms",
    "Text",
    "Values",
    "Verbatim",
    "aim",
    "attained_percent",
    "bibliography",
    "chance_at",
    "chance_surface",
    "compared",
    "drawing",
    "escaped",
    "gives",
    "interval_text",
    "legend_above",
    "listed",
    "map_jobs",
    "nuisance_grid",
    "outwards",
    "percent",
    "places_at",
    "plural",
    "pmf",
    "printed_table",
    "probability",
    "rounded_down",
    "rounded_up",
    "style",
    "upwards",
]
