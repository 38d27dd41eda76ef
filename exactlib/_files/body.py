"""Read the rows under a header into columns. Only the columns that are used are kept, each value once."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from .._api.columns import Column, Shown, numbering, quoted
from .._api.faults import Faults
from .._inference.messages import Message
from .._numerics.arrays import Ints
from . import decoding, limits
from .grid import Broken
from .header import Header, name_key

_CHUNK = 500
# White space, and what old programs end a file with.
_BLANK = " \t\n\r\xa0\u3000\ufeff\x1a\0"
_MOST_FOOTNOTES = 20


class Body(NamedTuple):
    columns: dict[int, Column]
    # Each row's number in the file.
    numbers: Ints
    # A hash of each row's identifier, if there is such a column. It takes far less time and room than the text.
    identities: Ints
    notes: list[Message]


def read(
    header: Header,
    used: Sequence[int],
    most: int,
    progress: Callable[[str], None],
    identifier: int | None = None,
) -> Body:
    """The cells as they are. `checked` makes them fit to be counted."""
    width, seen = len(header.names), {index: numbering() for index in used}
    codes: dict[int, list[Ints]] = {index: [] for index in used}
    numbers: list[Ints] = []
    identities = [np.zeros(0, dtype=np.int64)]
    # The first row of each length, and of those with something outside the table.
    lengths: dict[int, int] = {}
    outside: list[int] = []
    notes: list[Message] = []
    total, start, faults = 0, header.row + 1, Faults()
    with closing(header.grid.rows({*used, *([] if identifier is None else [identifier])}, most)) as everything:
        for chunk in _chunks(header, islice(everything, header.above + 1, None), notes):
            filled = range(len(chunk)) if header.grid.is_data_set else _filled(chunk)
            kept = chunk if len(filled) == len(chunk) else [chunk[offset] for offset in filled]
            if set(map(len, kept)) == {width} and Broken not in map(type, kept):
                lengths.setdefault(width, start + filled[0])
            else:
                for offset, row in zip(filled, kept, strict=True):
                    lengths.setdefault(len(row), start + offset)
                    if _fit(header, row, start + offset, faults):
                        outside.append(start + offset)
            total += len(kept)
            if total > most or total * len(used) > limits.CELLS:
                limit = f"{most:,} rows" if total > most else f"{limits.CELLS:,} cells"
                raise ValueError(f"{header.source} has more than {limit}, which is the limit; split it")
            for index, known in seen.items():
                found = np.fromiter(map(known.__getitem__, map(itemgetter(index), kept)), np.int64, len(kept))
                codes[index].append(found.astype(np.min_scalar_type(len(known))))
            if identifier is not None:
                identities.append(np.fromiter(map(hash, map(str.strip, map(itemgetter(identifier), kept))), np.int64))
            numbers.append(start + np.array(filled, dtype=np.int64))
            start += len(chunk)
            progress(f"read {total:,} rows")
    faults.refuse_any()
    if not total:
        raise ValueError(f"{header.source} has no rows under its header")
    at = np.concatenate(numbers)

    def place(index: int, row: int) -> str:
        return header.place(int(at[row]), index)

    columns = {
        index: Column(
            f"{header.source}, column {header.names[index]!r}",
            [text.strip() if type(text) is str else text for text in known],
            np.concatenate(codes.pop(index)),
            partial(place, index),
        )
        for index, known in seen.items()
    }
    return Body(columns, at, np.concatenate(identities), notes + _notes(header, lengths, outside))


def _filled(rows: list[list[str]]) -> Sequence[int]:
    """The places of the rows that are not blank. The first cell usually settles that."""
    return [at for at, row in enumerate(rows) if row and (row[0].strip(_BLANK) or "".join(row).strip(_BLANK))]


def _chunks(header: Header, rows: Iterator[list[str]], notes: list[Message]) -> Iterator[list[list[str]]]:
    """The rows, many at a time, without any footnotes at the end."""
    chunk, start = list(islice(rows, _CHUNK)), header.row + 1
    while len(following := list(islice(rows, _CHUNK))) == _CHUNK:
        yield chunk
        chunk, start = following, start + _CHUNK
    chunk += following
    end = len(chunk) if header.grid.is_data_set else _before_the_footnotes(header, chunk)
    if end < len(chunk):
        notes.append(f"The text from row {start + end + 1} on was taken for a footnote, and was not read.")
    yield chunk[:end]


def _before_the_footnotes(header: Header, rows: list[list[str]]) -> int:
    """A footnote is under a blank row, and has a few words in the table's first column and nothing beside them."""
    first = next(index for index, name in enumerate(header.names) if name)
    end, has_words = len(rows), False
    for index in reversed(range(max(len(rows) - _MOST_FOOTNOTES, 1), len(rows))):
        filled = {column: text for column, cell in enumerate(rows[index]) if (text := cell.strip(_BLANK))}
        if not filled:
            end = index if has_words else end
        elif header.grid.separator != " " and len(filled) == 1 and min(filled) <= first and " " in filled[min(filled)]:
            has_words = True
        else:
            break
    return end


def _fit(header: Header, row: list[str], number: int, faults: Faults) -> bool:
    """Give a row the header's length. Tells whether it had something to the right of the table."""
    width, separator, place = len(header.names), header.grid.separator, header.place(number)
    extra = [cell for cell in row[width:] if cell.strip(_BLANK)]
    if isinstance(row, Broken):
        faults.add([number], lambda _: f"{place}: {row[0]}")
    elif extra and separator:
        cells = f"{place}: there are {len(row)} cells under a header of {width}, so {quoted(extra[:1])} has no column"
        faults.add([number], lambda _: cells, f"a cell that holds {separator!r} must be in double quotes")
    elif separator == " " and len(row) < len(list(filter(None, header.names))):
        cells = f"{place}: there are {len(row)} cells under a header of {width}"
        faults.add([number], lambda _: cells, "between spaces, an empty cell must be written as NA")
    row += [""] * (width - len(row))
    return bool(extra)


def checked(header: Header, body: Body) -> Body:
    """With its text decoded. Refuses a cell that is too long, and a repeated header."""
    repeats, faults, doubts = np.ones(len(body.numbers), dtype=bool), Faults(), []
    for index, column in sorted(body.columns.items(), key=lambda each: len(each[1].texts)):
        if decoding.is_doubtful(header.cells[index]):
            doubts.append(decoding.doubts(header.cells[index], header.place(header.row)))
        doubts += _decoded(column)
        _too_long(column, faults)
        if repeats.any():
            name = name_key(header.names[index])
            repeats &= np.array([name_key(text) == name for text in column.texts])[column.codes]
    faults.add(
        np.flatnonzero(repeats).tolist(),
        lambda row: f"{header.place(int(body.numbers[row]))}: the header is repeated",
        "keep one table to a file",
    )
    faults.refuse_any()
    return body._replace(notes=[*doubts[:1], *body.notes])


def _decoded(column: Column) -> list[Message]:
    """Decode the texts that are not UTF-8, and say so."""
    codes = [code for code, text in enumerate(column.texts) if not text.isascii() and decoding.is_doubtful(text)]
    if not codes:
        return []
    first_rows = dict(zip(*np.unique(column.codes, return_index=True), strict=True))
    doubts = [decoding.doubts(column.texts[code], column.place(first_rows[code])) for code in codes]
    for code in codes:
        text, read = column.texts[code], decoding.western(column.texts[code])
        column.texts[code] = Shown(read, read, text.alias) if isinstance(text, Shown) else read
    return doubts[:1]


def _too_long(column: Column, faults: Faults) -> None:
    if max(map(len, column.texts)) > limits.CHARACTERS:
        long = np.array([len(text) > limits.CHARACTERS for text in column.texts])
        limit = f"the limit for a cell is {limits.CHARACTERS:,} characters"
        faults.add(np.flatnonzero(long[column.codes]).tolist(), lambda row: f"{column.place(row)}: {limit}")


def _notes(header: Header, lengths: dict[int, int], outside: list[int]) -> list[Message]:
    notes: list[Message] = []
    width = len(header.names)
    if outside:
        notes.append(f"Cells to the right of the header were not read; the first is in row {outside[0]}.")
    # An empty cell at the end of every row is a habit of the program that wrote the file.
    named = max(index for index, name in enumerate(header.names) if name) + 1
    odd = [(row, length) for length, row in lengths.items() if length < named or (length > width and len(lengths) > 1)]
    if odd and header.grid.separator:
        row, length = min(odd)
        notes.append(
            f"Row {row} has {length} cells under a header of {width}. Such rows were read from the left; check that "
            "their cells have not shifted."
        )
    return notes
