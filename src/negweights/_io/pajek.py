"""A Pajek network: `*Vertices`, then sections of arcs, edges, lists or a matrix."""

import html
import re

import numpy as np

from negweights._attributes import Attributes
from negweights._io.arcs import Arcs, arcs_between
from negweights._io.files import COMMENT, File
from negweights._io.nodes import labels_from_names
from negweights._io.numerals import looks_numeric, parse_count, whole_number
from negweights._io.source import quote

MAX_UNNAMED = 10**7
_VERTEX = re.compile(r'(\S+)(?:\s+(?:"((?:\\"(?=.*")|[^"])*+)"|([^"\s]\S*))(.*))?')
# A project file goes on with these, which say nothing about arcs.
_PROJECT_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(file: File) -> Arcs:
    ids, first_mode, title, previous = None, 0, "", ""
    names, skipped, rows, lines, two_way = dict[int, str](), dict[str, None](), [], [], []
    cells = 0
    for line in (x for x in map(str.strip, file) if x and not COMMENT.match(x)):
        if line[0] == "*":
            previous, (title, *sizes) = title, line.lower().split("%")[0].split()
            if title in _PROJECT_SECTIONS or (
                previous in _PROJECT_SECTIONS and title == "*vertices"
            ):
                skipped[f"each {(title if title != '*vertices' else previous)[1:]}"] = None
                title = title if title != "*vertices" else "*skipped"
            elif title == "*vertices" and ids is None:
                size, first_mode = (
                    parse_count(file, x, "vertices") for x in [*(sizes or [""]), "0"][:2]
                )
                ids = range(1, size + 1)
            elif title not in ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix") and ids:
                raise file.error(
                    f"this starts a second network, or the unknown section {quote(title)}"
                )
            cells += (
                (first_mode or len(ids)) * (len(ids) - first_mode)
                if title == "*matrix" and ids
                else 0
            )
        elif title == "*vertices" and ids is not None:
            found = _VERTEX.fullmatch(line)
            if not found or (node := whole_number(found[1]) or 0) not in ids or node in names:
                raise file.error(f"expected a new vertex and its name, but found {quote(line)}")
            name = re.sub(
                r"&#\d{1,7};", lambda code: html.unescape(code[0]), found[2] or found[3] or ""
            )
            names[node] = name.replace('\\"', '"') or str(node)
            skipped |= {"the coordinates and shapes of the vertices": None} if found[4] else {}
        elif ids is not None and title.startswith(("*arcs", "*edges", "*matrix")):
            words = re.sub(r"^\d+:", "", line).split()  # without the number of its relation
            if title == "*matrix":
                new = _matrix_rows(words, cells, len(ids), first_mode)
                cells -= len(words)
            else:
                new = _arc_rows(words, is_list=title.endswith("list"))
            rows += new
            lines += [file.line] * len(new)
            two_way += [
                title.startswith("*edges") or (title == "*matrix" and first_mode > 0)
            ] * len(new)
    if ids is None or first_mode > len(ids) or (names and len(ids) - len(names) > MAX_UNNAMED):
        raise file.error(
            f"expected '*Vertices N', with at most {MAX_UNNAMED} left without names", 0
        )
    if cells:
        raise file.error("the matrix has too few or too many values; is the file cut short?")
    columns = [[row[at] for row in rows] for at in range(3)]
    columns[2:] = [[cell or "1" for cell in columns[2]]] if any(columns[2]) else []
    arcs = arcs_between(file, ids, columns, lines)
    # The names are the labels if they tell the vertices apart.
    arcs.labels = (names and labels_from_names([names.get(x, str(x)) for x in ids])) or ids
    arcs.two_way, arcs.attributes = np.array(two_way, bool), Attributes(skipped=tuple(skipped))
    return arcs


def _arc_rows(words: list[str], *, is_list: bool) -> list[list[str]]:
    if is_list:
        return [[words[0].lstrip("-"), head.lstrip("-"), ""] for head in words[1:]]
    tail, head, weight = [*words, "", ""][:3]
    # What is not a weight is a drawing option such as `c Red`, or times in brackets.
    is_option = weight[:1] == "[" or (words[3:] and weight.isalnum() and not looks_numeric(weight))
    return [[tail, head, "" if is_option else weight]]


def _matrix_rows(words: list[str], left: int, size: int, first_mode: int) -> list[list[str]]:
    """`left` cells of the matrix are still to come. A zero is no arc."""
    width = max(size - first_mode, 1)
    places = enumerate(words, (first_mode or size) * width - left)
    return [
        [str(at // width + 1), str(at % width + first_mode + 1), x]
        for at, x in places
        if whole_number(x) != 0
    ]
