"""What we found, source by source."""

from .._kit import Text, rounded_up
from .._kit.entries import agreement
from .._suissa._ledger import printed_sizes
from .._suissa.cases import INDEPENDENT, PAIRED
from ..ledger import _rows


def _levels() -> str:
    """Whether the dissertation's critical values keep their level."""
    groups, pairs = printed_sizes(INDEPENDENT), printed_sizes(PAIRED)
    worst = [rounded_up(5)(sizes.true_size[sizes.alpha == 0.05].max()) for sizes in (groups, pairs)]
    return (
        "Suissa's tables give *critical values*, the thresholds past which a result counts as significant. "
        f"Of the {len(groups)} for two groups, {groups.exceeds.sum()} allow slightly more false "
        f"alarms than they promise: at worst {worst[0]} in place of 0.05. Of the {len(pairs)} for matched pairs, "
        f"{pairs.exceeds_searched.sum() or 'none'} do so within the range that the dissertation covers. It openly "
        "leaves out studies in which the two responses of a pair differ more than 99% of the time, and in such a study "
        f"{pairs.exceeds.sum()} of them would, at worst {worst[1]} in place of 0.05."
    )


def findings() -> Text:
    entries = _rows.recorded()
    lines = (
        f"- **{source.label}:** {agreement([entry for entry in entries if entry.source == name])}"
        for name, source in _rows.SOURCES.items()
    )
    return Text("\n".join(lines), _levels())
