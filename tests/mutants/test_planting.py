"""`make mutants` is too slow for every change, so these tests keep its faults from going stale."""

import ast
import re

import pytest

from mutants.planting import ROOT, SWITCH, Fault, all_faults, planted

DRAWS = re.compile(r"\bstream_?\.(next|below|unit)\(|[.>]draw(_at_least)?\(")


def test_each_fault_still_has_its_place():
    """If this fails, move the fault in tests/mutants/faults to the code that does that job now."""
    faults = all_faults()
    for fault in faults:
        fault.span_in((ROOT / fault.path).read_text())
    assert len({str(fault) for fault in faults}) == len(faults) >= 40


def test_each_python_fault_replaces_an_expression_within_a_function():
    """Anywhere else, its switch would be read on import, before any fault is chosen."""
    for fault in filter(lambda fault: fault.is_python, all_faults()):
        text = (ROOT / fault.path).read_text()
        begin, end = fault.span_in(text)
        tree = ast.parse(text)
        bracketed = ast.parse(f"{text[:begin]}({fault.old}){text[end:]}")
        assert ast.dump(bracketed) == ast.dump(tree), fault
        line = text.count("\n", 0, begin) + 1
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        assert any(own.body[0].lineno <= line <= own.end_lineno for own in functions), fault
        compile(planted(text, [fault]), fault.path, "exec")


def test_a_python_fault_acts_only_while_it_is_switched_on(monkeypatch):
    faults = [Fault(1, (), "f.py", "", "7 + 1", "0"), Fault(2, (), "f.py", "", "7", "2")]
    for number, result in enumerate([80, 0, 30]):
        monkeypatch.setenv(SWITCH, str(number))
        assert eval(planted("10 * (7 + 1)", faults)) == result


def test_each_header_that_draws_has_a_fault():
    drawing = {
        f"{path.parent.name}/{path.name}"
        for path in ROOT.glob("fast/*/*.hpp")
        if DRAWS.search(path.read_text())
    }
    drawing -= {"exact/sampler_choice.hpp", "counting/height_vectors.hpp"}  # only to estimate work
    assert drawing - {fault.file for fault in all_faults()} == set()


def test_faults_may_lie_within_each_other():
    faults = [Fault(1, (), "", "", "x = a + b;", "x = 0;"), Fault(2, (), "", "", "a", "c")]
    assert planted("x = a + b;", faults).endswith(
        "{ if (PLANTED(1)) { x = 0; } else { x = (PLANTED(2) ? (c) : (a)) + b; } }"
    )
    with pytest.raises(ValueError, match="2 times"):
        planted("a + a", faults[1:])
