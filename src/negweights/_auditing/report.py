"""What an audit found."""

import io
import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal, TypeAlias

from negweights._auditing.chains import Chains
from negweights._auditing.findings import Test
from negweights._auditing.plot import draw
from negweights._base.extras import require
from negweights._base.plurals import counted
from negweights._bounds import Bounds
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._io import Outputs, show_label
from negweights._sampling.plot import new_figure
from negweights._sampling.result import with_odds

Outcome: TypeAlias = Literal["pass", "fail", "inconclusive"]

_ARCS_LISTED = 12
_NEVER_VOID = "support", "dependence", "repeats"  # the other tests assume independent samples


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """The result of an audit. It is true only for a pass, and prints as plain words.

    Attributes:
        verdict: `pass`, `fail`, or `inconclusive` if nothing failed but the evidence is too thin.
        p_value: the least of the tests' p-values. The audit fails if it is at most `alpha`.
        alpha: the bound on the chance that independent uniform samples fail.
        tests: each has a `name`, a `p_value`, its `evidence`, and its `findings` if it failed.
        graph: the graph audited. For a battery, that of the case that failed, or else None.
        domain: likewise.
        num_samples: the number of samples audited.
        notes: how much evidence there was, or what more is needed.
        sample: the index of the sample that failed `support` or `rank`, if one did.
        file: the file that holds that sample, if files were audited.
        cycle: the arcs of that sample's negative cycle, if it has one.
        negative_odds: those of the law that was tested for; 1 is the uniform law.
        chains: with `chains=True`, the `burn_in`, `thinning` and `effective_size` that were found.
        num_steps: after `audit_steps`, the number of steps in the trace.
        first_wrong_step: after `audit_steps`, the first impossible step, from 0, if there is one.

    >>> from negweights import audit
    >>> report = audit([(0, 1), (1, 0)], (-1, 1), [[1, 0], [-1, 0]])
    >>> report.verdict, report.sample, sorted(report.cycle)
    ('fail', 1, [0, 1])
    """

    verdict: Outcome
    p_value: float
    alpha: float
    tests: tuple[Test, ...]
    graph: Graph | None
    domain: Domain | Bounds | None
    num_samples: int
    notes: tuple[str, ...] = ()
    sample: int | None = None
    cycle: list[int] | None = None
    negative_odds: float = 1
    chains: Chains | None = None
    num_steps: int | None = None
    first_wrong_step: int | None = None
    file: str | None = None

    @classmethod
    def _of(
        cls,
        tests: Sequence[Test],
        alpha: float,
        graph: Graph | None,
        domain: Domain | Bounds | None,
        num_samples: int,
        doubts: Sequence[str] = (),
        notes: Sequence[str] = (),
        **fields: Any,
    ) -> "Report":
        """The verdict on corrected tests. Any doubt stands in the way of a pass."""
        p_value = min((test.p_value for test in tests), default=1.0)
        verdict: Outcome = "fail" if p_value <= alpha else "inconclusive" if doubts else "pass"
        notes = tuple(notes) if verdict == "fail" else (*doubts, *notes)
        subject = graph, domain, num_samples
        return cls(verdict, p_value, alpha, tuple(tests), *subject, notes, **fields)

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def __bool__(self) -> bool:
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        """The report in types that JSON has. The arcs of a small graph are listed."""
        graph = self.graph and {
            "num_nodes": self.graph.num_nodes,
            "num_arcs": self.graph.num_arcs,
            "arcs": _listed_arcs(self.graph),
        }
        return vars(self) | {
            "graph": graph,
            "domain": self.domain and str(self.domain),
            "chains": self.chains and asdict(self.chains),
            "tests": [test.to_dict() for test in self.tests],
            "notes": list(self.notes),
        }

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """Draw the evidence into a `.png`, `.pdf` or `.svg` file. Needs the extra `plot`.

        Without a path, return the Matplotlib figure.
        """
        if path is None:
            figure = require("matplotlib.figure", extra="plot", purpose="a plot").Figure()
            figure._repr_png_ = partial(_as_png, figure)  # for a notebook that has no backend
            return draw(figure, headline(self), self.tests, self.alpha)
        figure = draw(new_figure(Path(path)), headline(self), self.tests, self.alpha)
        with Outputs() as outputs, outputs.open(path) as file:
            figure.savefig(file, format=Path(path).suffix[1:].lower())
        return None

    def __repr__(self) -> str:
        lines = [headline(self)]
        is_dependent = any(test.name == "dependence" and test.findings for test in self.tests)
        standing = [test for test in self.tests if not is_dependent or test.name in _NEVER_VOID]
        lines += [f"  - {finding}" for test in standing for finding in test.findings]
        if self.graph is not None and (arcs := _listed_arcs(self.graph)):
            lines.append("Arcs: " + ", ".join(" -> ".join(map(show_label, arc)) for arc in arcs))
        if self.file:
            lines.append(f"Sample {self.sample} is in {self.file}.")
        lines += self.notes
        width = max((len(test.name) for test in self.tests), default=0)
        for test in self.tests:
            outcome = "FAIL" if test.p_value <= self.alpha else "ok"
            mark = outcome if test in standing else "void"
            p_value = _p_value(test.p_value)
            lines.append(f"  {test.name:<{width}}  {mark:<4}  {p_value:<12}  {test.evidence}")
        return "\n".join(lines)


def headline(report: Report) -> str:
    subject = counted(report.num_samples, "sample")
    if report.num_steps is not None:
        subject = counted(report.num_steps, "step")
    if report.graph is None:
        subject += f" in {counted(len(report.tests), 'case')}"
    else:
        subject += f" of {counted(report.graph.num_arcs, 'arc')} on {report.domain}"
        subject += with_odds(report.negative_odds)
    verdict, p_value = report.verdict.upper(), _p_value(report.p_value)
    return f"{verdict}: {subject} ({p_value}, alpha {report.alpha:g})"


def _as_png(figure: Any) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    return picture.getvalue()


def _p_value(value: float) -> str:
    return "p < 1e-99" if 0 < value < 1e-99 else f"p = {value:.2g}"


def _listed_arcs(graph: Graph) -> list[list[int | str]] | None:
    if graph.num_arcs > _ARCS_LISTED:
        return None
    ends = zip(graph.tails, graph.heads, strict=True)
    pairs = ((graph.labels[tail], graph.labels[head]) for tail, head in ends)
    return [[label if type(label) is int else str(label) for label in pair] for pair in pairs]
