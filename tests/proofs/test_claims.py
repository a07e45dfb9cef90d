"""The quick form of `python -m proofs_checks`.

One claim is statistical, with a false-alarm rate of 1e-6. All others are deterministic.
"""

import re
from pathlib import Path

import pytest

from proofs_checks.__main__ import main
from proofs_checks.claim import as_printed, claim, false_variant
from proofs_checks.theory import CLAIMS

PAGE = Path(__file__).parents[2] / "docs" / "results" / "claims.md"
each_claim = pytest.mark.parametrize("checked", CLAIMS, ids=lambda checked: checked.name)


@each_claim
def test_the_claim_holds_and_its_false_variants_fail(checked):
    assert checked.run().fault is None


@pytest.mark.slow
@each_claim
def test_at_the_full_size(checked):
    assert checked.run(full=True).fault is None


def test_the_page_lists_each_claim_once_and_marks_the_corrected_ones():
    listed = re.findall(r"^\| `([a-z-]+)` \| (\w+) ", PAGE.read_text("utf-8"), re.M)
    corrected = {c.name for c in CLAIMS if any(variant.is_printed for variant in c.variants)}
    assert listed == [(c.name, "corrected" if c.name in corrected else "holds") for c in CLAIMS]


def squares_below(limit, *variants, sizes=(4, 6)):
    @claim("squares are small", "up to {}", *variants, sizes=sizes)
    def small_squares(size, limit=limit):
        for x in range(size):
            yield x * x < limit or f"x = {x}"

    return [small_squares]


def test_a_true_claim_gets_a_line_and_a_count(capsys):
    assert main(["--variants"], squares_below(10, false_variant("below 4", limit=4))) == 0
    assert capsys.readouterr().out.splitlines() == [
        "holds     small-squares: squares are small [up to 4; 4 cases]"
        " | the variant 'below 4' fails: x = 2",
        "Claims checked: 1. As stated: 1. Once corrected: 0. Failed: 0. False variants refuted: 1.",
    ]


def test_a_misprint_is_shown_with_its_first_counterexample(capsys):
    assert main([], squares_below(10, as_printed("below 1", limit=1))) == 0
    line, count = capsys.readouterr().out.splitlines()
    assert line.startswith("corrected")
    assert line.endswith("as printed, 'below 1' fails: x = 1")
    assert "Once corrected: 1" in count


@pytest.mark.parametrize(
    ("arguments", "claims", "reason"),
    [
        (["--full"], squares_below(10, false_variant("below 4", limit=4)), "x = 4"),
        ([], squares_below(10, false_variant("below 99", limit=99)), "does not refute"),
        ([], squares_below(10, false_variant("below 4", limit=4), sizes=(0, 0)), "no case"),
    ],
)
def test_a_false_claim_a_blind_check_and_an_empty_one_all_fail(arguments, claims, reason, capsys):
    assert main(arguments, claims) == 1
    line, count = capsys.readouterr().out.splitlines()
    assert line.startswith("FAILS")
    assert reason in line
    assert "Failed: 1" in count


def test_a_claim_needs_a_false_variant():
    with pytest.raises(ValueError, match="needs a false variant"):
        squares_below(10)


def test_claims_are_chosen_by_name(capsys):
    assert main(["restriction-gap"]) == 0
    line, _ = capsys.readouterr().out.splitlines()
    assert "n = 2, W = -4..4, level 0" in line
    with pytest.raises(SystemExit, match="2"):
        main(["restriction"])
    assert "no claim is called 'restriction'" in capsys.readouterr().err
