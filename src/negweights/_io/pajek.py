"""A Pajek network: `*Vertices`, then sections of arcs, edges, lists or a matrix."""

import html
import re
from typing import Any

import numpy as np

from negweights._attributes import Attributes
from negweights._io.arcs import Arcs, arcs_between
from negweights._io.files import COMMENT, File
from negweights._io.nodes import labels_from_names
from negweights._io.numerals import check_count, looks_numeric, parse_count, whole_number
from negweights._io.source import quote

MAX_UNNAMED = 10**7
_VERTEX = re.compile(r'(\S+)(?:\s+(?:"((?:\\"(?=.*")|[^"])*+)"|([^"\s]\S*))(.*))?')
# A project file goes on with these, which say nothing about arcs.
_PROJECT_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_Lines = list[tuple[int, str]]


def read_pajek(file: File) -> Arcs:
    sections, skipped = _sections(file)
    if not sections:
        raise file.error("there is no Pajek line '*Vertices N'", 0)
    file.line, (_, *sizes), lines = sections[0]
    size, first_mode = (parse_count(file, word, "vertices") for word in [*(sizes or "?"), "0"][:2])
    if first_mode > size or (lines and size - len(lines) > MAX_UNNAMED):
        raise file.error(f"the sizes do not fit, or over {MAX_UNNAMED} vertices are without names")
    ids, rows = range(1, size + 1), list[tuple[Any, ...]]()  # tail, head, weight, two-way, line
    names = _names(file, lines, ids, skipped)
    for file.line, (title, *_), lines in sections[1:]:
        if title == "*matrix":
            cells = [(word, at) for at, line in lines for word in line.split()]
            promised = (first_mode or size) * (size - first_mode)
            check_count(file, len(cells), promised, file.line, "value")
            for place, (word, at) in enumerate(cells):
                tail, head = divmod(place, size - first_mode)
                if whole_number(word) != 0:
                    rows.append((tail + 1, head + first_mode + 1, word, first_mode > 0, at))
        elif title in ("*arcs", "*edges", "*arcslist", "*edgeslist"):
            for at, line in lines:
                rows += [(*arc, "edges" in title, at) for arc in _arcs_in(line, "list" in title)]
        else:
            raise file.error(f"{quote(title)} starts a second network, or is not supported")
    tails, heads, weights, two_way, numbers = ([row[at] for row in rows] for at in range(5))
    columns = [tails, heads, [cell or "1" for cell in weights]]
    arcs = arcs_between(file, ids, columns if any(weights) else columns[:2], numbers)
    # The names are the labels if they tell the vertices apart.
    arcs.labels = (names and labels_from_names([names.get(x, str(x)) for x in ids])) or ids
    arcs.two_way, arcs.attributes = np.array(two_way, bool), Attributes(skipped=tuple(skipped))
    return arcs


def _sections(file: File) -> tuple[list[tuple[int, list[str], _Lines]], dict[str, None]]:
    """From the vertices on: the line and the words of each title, and the lines below it."""
    sections, skipped, previous = list[tuple[int, list[str], _Lines]](), dict[str, None](), ""
    lines: _Lines = []
    for line in map(str.strip, file):
        if line.startswith("*"):
            words, lines = line.lower().split("%")[0].split(), []
            if words[0] in _PROJECT_SECTIONS:
                skipped[f"each {words[0][1:]}"] = None
            elif previous not in _PROJECT_SECTIONS if words[0] == "*vertices" else sections:
                sections.append((file.line, words, lines))
            previous = words[0]
        elif line and not COMMENT.match(line):
            lines.append((file.line, line))
    return sections, skipped


def _names(file: File, lines: _Lines, ids: range, skipped: dict[str, None]) -> dict[int, str]:
    names: dict[int, str] = {}
    for at, line in lines:
        found = _VERTEX.fullmatch(line)
        if not found or (node := whole_number(found[1]) or 0) not in ids or node in names:
            raise file.error(f"expected a new vertex and its name, but found {quote(line)}", at)
        name = (found[2] or found[3] or str(node)).replace('\\"', '"')
        names[node] = re.sub(r"&#\d{1,7};", lambda code: html.unescape(code[0]), name)
        if found[4]:
            skipped["the coordinates and shapes of the vertices"] = None
    return names


def _arcs_in(line: str, is_list: bool) -> list[tuple[str, str, str]]:
    words = re.sub(r"^\d+:", "", line).split()  # without the number of its relation
    if is_list:
        return [(words[0].lstrip("-"), head.lstrip("-"), "") for head in words[1:]]
    tail, head, weight = [*words, "", "", ""][:3]
    # What is not a weight is a drawing option such as `c Red`, or times in brackets.
    is_option = weight[:1] == "[" or (words[3:] and weight.isalnum() and not looks_numeric(weight))
    return [(tail, head, "" if is_option else weight)]
