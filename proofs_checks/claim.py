"""A claim, its check, and the false variants which show that the check can fail.

A check is a generator. It takes a size, goes through its cases from small to large, and yields
`condition or "what went wrong"` for each. Its keyword defaults state the claim, so that a variant
is the same check with other keywords.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

Findings = Iterator[Literal[True] | str]
Check = Callable[..., Findings]


class Variant(NamedTuple):
    says: str
    changes: dict[str, Any]
    is_printed: bool


def false_variant(says: str, **changes: Any) -> Variant:
    """A falsehood made up to test the check."""
    return Variant(says, changes, is_printed=False)


def as_printed(says: str, **changes: Any) -> Variant:
    """The paper's text, where it is false. The claim itself is then the reading that holds."""
    return Variant(says, changes, is_printed=True)


class Trial(NamedTuple):
    cases: int
    counterexample: str | None


@dataclass(frozen=True)
class Claim:
    name: str
    says: str
    how: str
    check: Check
    variants: tuple[Variant, ...]
    sizes: tuple[int, int]

    def run(self, *, full: bool = False) -> "Outcome":
        size = self.sizes[full]
        return Outcome(
            self,
            self.how.format(size),
            _until_failure(self.check(size)),
            [_until_failure(self.check(size, **variant.changes)) for variant in self.variants],
        )


def claim(
    says: str, how: str, *variants: Variant, sizes: tuple[int, int] = (0, 0)
) -> Callable[[Check], Claim]:
    """Make a claim of a check. `sizes` are the quick and the full one; `how` shows it at `{}`."""
    if not variants:
        raise ValueError(f"the claim {says!r} needs a false variant")
    return lambda check: Claim(check.__name__.replace("_", "-"), says, how, check, variants, sizes)


@dataclass(frozen=True)
class Outcome:
    claim: Claim
    how: str
    trial: Trial
    variant_trials: list[Trial]

    @property
    def fault(self) -> str | None:
        """Why the claim cannot be relied on, if so."""
        if self.trial.counterexample is not None:
            return self.trial.counterexample
        if not self.trial.cases:
            return "the check tried no case"
        for variant, trial in zip(self.claim.variants, self.variant_trials, strict=True):
            if trial.counterexample is None:
                return f"the check does not refute the false variant '{variant.says}'"
        return None

    @property
    def status(self) -> str:
        return "FAILS" if self.fault else "corrected" if self.refutations(printed=True) else "holds"

    def refutations(self, *, printed: bool) -> list[str]:
        return [
            f"'{variant.says}' fails: {trial.counterexample}"
            for variant, trial in zip(self.claim.variants, self.variant_trials, strict=True)
            if variant.is_printed == printed and trial.counterexample is not None
        ]


def _until_failure(findings: Findings) -> Trial:
    cases = 0
    for finding in findings:
        cases += 1
        if finding is not True:
            return Trial(cases, finding)
    return Trial(cases, None)
