"""What a caller is told when chains disagree: the region, the likely cause and the remedy."""

from collections.abc import Hashable, Sequence

from negweights._base.plurals import counted
from negweights._io import warn
from negweights._labels import show_label
from negweights._sampling.diagnostics import Part
from negweights._sampling.options import RULES

_NODES_NAMED = 4
_ADVICE = {
    "gaps": "The domain's gaps can give the law several peaks, between which chains seldom pass. "
    "Fill the gaps, as by adding 0 to {-1, 1}",
    "odds": "Odds above 1 can give the law several peaks, between which chains seldom pass. "
    "Ask for fewer negative arcs",
    "stiff nodes": "Where a node has many arcs with few values, the law can have several peaks, "
    "between which chains seldom pass. Allow those arcs more values, by wider bounds or decimals",
    None: "Probably a long slope of the heights fades slowly. "
    "Allow larger values there, which mixes sooner",
}


class ConvergenceWarning(UserWarning):
    """Chains from different starts disagreed, so the result may be biased."""


class ConvergenceError(ConvergenceWarning):
    """Chains from different starts disagreed, so no result is given. `strict=False` goes on."""


def refuse_or_warn(doubt: str, strict: bool) -> None:
    if strict:
        raise ConvergenceError(f"{doubt} To go on regardless, give strict=False (--no-strict).")
    warn(doubt, ConvergenceWarning)


def doubt_about(parts: Sequence[Part], labels: Sequence[Hashable]) -> str:
    """What went wrong in the largest part that has not settled."""
    unsettled = [part for part in parts if part.converged is False]
    # Parts share a work limit by their arcs, and all of these must get more.
    chain_arcs = sum(part.num_arcs for part in parts if part.traces)
    needed_work = max(part.pilot_work / part.num_arcs * chain_arcs for part in unsettled)
    cause = disagreement(max(unsettled, key=lambda part: part.num_arcs), labels, needed_work)
    others = counted(len(unsettled) - 1, "more part")
    rest = f" The same holds for {others} of the graph." if len(unsettled) > 1 else ""
    return f"a sample might be biased: {cause}{rest}"


def disagreement(part: Part, labels: Sequence[Hashable], needed_work: float) -> str:
    """`needed_work` is the limit on the whole call beyond which this part's pilots run longer."""
    length = counted(part.length, "step" if part.method in RULES else "round")
    chains = "a sample's chain and the pilots" if part._has_stray_sample else "pilot chains"
    advice = _ADVICE[part.cause_of_peaks]
    if part.method in RULES:
        advice = "Edge chains mix slowly. Use the method auto, which mixes far sooner"
    if not part._has_stray_sample:
        advice += f", or raise max_work (--max-work) above {1.05 * needed_work:.1e}"
    return (
        f"on {counted(part.num_arcs, 'arc')}, {chains} still differ after {length} of "
        f"{part.method}, {_region(part, labels)}. {advice}."
    )


def _region(part: Part, labels: Sequence[Hashable]) -> str:
    nodes = part.unsettled_nodes
    if not len(nodes):
        worst = max(part.r_hat, key=part.r_hat.__getitem__)
        return f"in the {worst.replace('_', ' ')} of them all"
    names = [show_label(labels[node]) for node in nodes[:_NODES_NAMED].tolist()]
    others = f" and {len(nodes) - len(names):,} more" if len(nodes) > len(names) else ""
    return f"around the {'node' if len(nodes) == 1 else 'nodes'} {', '.join(names)}{others}"
