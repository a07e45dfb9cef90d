"""No message says "1 arcs"."""

import ast
import re
from itertools import pairwise
from pathlib import Path

import pytest

import negweights as nw
from commands import invoke
from negweights._base.plurals import counted

PACKAGE = Path(__file__).parents[2] / "src" / "negweights"
NOUNS = (
    "arc cell component cycle distance edge field graph head item label neighbour node number "
    "pair parent round row sample statistic step tail twin value weighting worker"
)
PLURAL = re.compile(rf" (more |further |weighted |consistent )?({'|'.join(NOUNS.split())})s\b")


def fixed_plurals(code):
    """Where an f-string has a plural noun after anything but a constant."""
    return [
        f"{{{name}}}{match[0]}"
        for node in ast.walk(ast.parse(code))
        if isinstance(node, ast.JoinedStr)
        for field, text in pairwise(node.values)
        if isinstance(text, ast.Constant) and (match := PLURAL.match(text.value))
        if isinstance(field, ast.FormattedValue)
        if not (name := ast.unparse(field.value)).rpartition(".")[2].isupper()
    ]


def test_no_message_has_a_fixed_plural_after_a_number():
    names = [path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py")]
    assert len(names) > 100
    found = [
        (name, words)
        for name in names
        for words in fixed_plurals((PACKAGE / name).read_text(encoding="utf-8"))
    ]
    assert found == [], "use negweights._base.plurals.counted"


def test_a_fixed_plural_is_noticed():
    assert fixed_plurals('f"{len(x):,} more arcs of {MAX_SIZE} arcs"') == ["{len(x)} more arcs"]


def test_counted():
    assert [counted(n, "entry") for n in (0, 1, 1000)] == ["0 entries", "1 entry", "1,000 entries"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: nw.Graph([0], [1, 0]), "there is 1 tail but 2 heads"),
        (lambda: nw.Graph([0, 1], [1]), "there are 2 tails but 1 head$"),
        (lambda: nw.Graph([0], [0], num_nodes=1, labels="ab"), "there is 1 node but 2 labels"),
        (lambda: nw.Bounds([0], [1, 1]), "there is 1 lower bound but 2 upper bounds"),
        (lambda: nw.sample([(0, 1)], nw.Bounds([0, 0], 1)), "has 1 arc, but"),
        (lambda: nw.generate("gnm:n=1,m=1"), "of 1 node has at most 0 arcs"),
        (lambda: nw.shortest_paths(nw.Graph([0], [0], weights=[1]), 3), "among 1 node numbered"),
    ],
)
def test_errors_about_one_thing(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_report_on_one_loop():
    loop = "p sp 1 1\na 1 1 -1\n"
    result = invoke("stress", "--command", "echo negative cycle", "--instance", "-", input=loop)
    assert "up to 1 node and 1 arc\n" in result.stdout
    assert "1 where the source reaches a negative cycle\n" in result.stdout
