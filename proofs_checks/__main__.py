"""`python -m proofs_checks`: one line for each claim, then a count."""

import argparse
import sys
from collections.abc import Sequence

from proofs_checks.claim import Claim, Outcome
from proofs_checks.page import write_page
from proofs_checks.theory import CLAIMS


def describe(outcome: Outcome, *, show_variants: bool) -> str:
    misprints = outcome.refutations(printed=True)
    cases = f"{outcome.trial.cases:,} case{'s' * (outcome.trial.cases != 1)}"
    parts = [
        f"{outcome.status:9} {outcome.claim.name}: {outcome.claim.says} [{outcome.how}; {cases}]"
    ]
    if outcome.fault:
        parts.append(outcome.fault)
    parts += [f"as printed, {text}" for text in misprints]
    if show_variants:
        parts += [f"the variant {text}" for text in outcome.refutations(printed=False)]
    return " | ".join(parts)


def main(arguments: Sequence[str] | None = None, claims: Sequence[Claim] = CLAIMS) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m proofs_checks",
        description="Check the paper's claims and ours. Exits with 1 if one of them fails.",
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="the claims to check; default all")
    parser.add_argument("--full", action="store_true", help="use the larger sizes")
    parser.add_argument("--variants", action="store_true", help="show how each false variant fails")
    parser.add_argument("--page", action="store_true", help="write docs/results/claims.md too")
    options = parser.parse_args(arguments)
    by_name = {claim.name: claim for claim in claims}
    for name in options.names:
        if name not in by_name:
            parser.error(f"no claim is called {name!r}; choose from {', '.join(by_name)}")

    outcomes = []
    for name in options.names or by_name:
        outcomes.append(by_name[name].run(full=options.full))
        print(describe(outcomes[-1], show_variants=options.variants), flush=True)

    sound = [outcome for outcome in outcomes if not outcome.fault]
    corrected = sum(bool(outcome.refutations(printed=True)) for outcome in sound)
    print(
        f"Claims checked: {len(outcomes)}. As stated: {len(sound) - corrected}. "
        f"Once corrected: {corrected}. Failed: {len(outcomes) - len(sound)}. "
        f"False variants refuted: {sum(len(outcome.variant_trials) for outcome in sound)}."
    )
    if options.page:
        write_page(outcomes)
    return int(len(sound) < len(outcomes))


if __name__ == "__main__":
    sys.exit(main())
