"""Reads answers that are text: ours, and those that other programs print.

A short answer may fit several forms: `1 0` is two distances, or node 1 with its distance. So each
form that fits all of the text gives a reading, and the answer is right if one of them is.
"""

import json
import math
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import filterfalse
from typing import Any

from numpy.typing import NDArray

from negweights._base.plurals import counted
from negweights._io.numerals import number_or_text
from negweights._paths import phrases
from negweights._paths.answers import Answer, NotUnderstood
from negweights._paths.problems import OMITTED, Problem
from negweights._paths.text import word_for

_WORD = re.compile(r'"(?:[^"\\]|\\.)*"|(?:(?!->)[^\s,:;=>()\[\]{}|])+')
_INFINITY = re.compile(r"([+-]?)(?:inf|infinity|\u221e)", re.IGNORECASE)
# Its digits show how exact it is meant to be.
_DOUBLE = re.compile(r"-?[0-9]+(\.[0-9]+|(\.[0-9]+)?[eE]\+?[0-9]+)")
_DECIMAL_COMMA = re.compile(r"\d:?\s+-?\d+,\d+$")  # or in "2 5,0", a node, a distance and a parent
_Rows = list[list[str]]


def _without_prompts(line: str) -> str:
    return phrases.PROMPTS.sub("", line.removeprefix("\ufeff")).strip()


class TextReader:
    """Reads the answers of one program. Its `problem` has the marks as they are read."""

    def __init__(self, problem: Problem) -> None:
        marks = {name: getattr(problem, name) for name in ("unreached", "unbounded")}
        texts = {name: str(mark) for name, mark in marks.items() if mark is not None}
        # A mark of several words, such as "no path", is joined into one.
        self._joined = {
            text: "_".join(_WORD.findall(text)) or "_" * len(name) for name, text in texts.items()
        }
        words = {name: number_or_text(self._joined[text]) for name, text in texts.items()}
        self.problem = replace(problem, **words)
        # What earlier answers showed of this program's habits.
        self._sentence: set[str] = set()
        self._denial: str | None = None
        self._names_nodes = False
        self._nodes: dict[str, int] = {}

    def lines(self, text: str) -> list[str]:
        kept = filterfalse(self.skips, text.splitlines())
        return list(filter(None, map(_without_prompts, kept)))

    def skips(self, line: str) -> bool:
        ignored = self.problem.ignore_lines
        return bool(ignored and re.search(ignored, _without_prompts(line)))

    def has_only_values(self, line: str) -> bool:
        return all(map(self._is_value, self._values(line)))

    def read(
        self, lines: list[str], names: Sequence[Hashable], pairs: NDArray[Any] | None = None
    ) -> list[Answer]:
        """The readings, of which there is at least one. It does not judge them."""
        self._names, self._nodes = names, {str(name): node for node, name in enumerate(names)}
        self._pairs, self._count = pairs, len(names if pairs is None else pairs)
        lines, parts = self._beside_the_answer(lines)
        if not lines and "path" in parts and self.problem.returns is None:
            return [Answer(**parts)]
        readings = [*self._after_verdict(lines), *self._without_verdict(lines)]
        if not readings:
            raise NotUnderstood(self._refusal(lines))
        return [replace(answer, **parts) for answer in readings]

    def reports_cycle(self, line: str) -> bool:
        said = phrases.about_a_cycle(line, self.problem.maximise)
        return self._says_own([line]) or (said is not None and said[0] and not said[1].strip(".!"))

    def _beside_the_answer(self, lines: list[str]) -> tuple[list[str], dict[str, Any]]:
        """Takes out comments, a line `path 1 3 2`, and a first line that names the source."""
        kept: list[str] = []
        parts: dict[str, Any] = {}
        comment = re.compile("#" if "c" in self._nodes else r"#|c(\s|$)")
        for line in lines:
            first, *nodes = _WORD.findall(line) if line[:4].lower() == "path" else [""]
            if first.lower() == "path" and nodes and (path := self._walk(nodes)):
                parts["path"] = path
            elif not comment.match(line) or line == self.problem.cycle_text:
                kept.append(line)
        is_heading = len(kept) + len(parts) > 1 and re.search(r"(?i)\b(source|from)\b", kept[0])
        if is_heading and len(source := self._walk(self._values(kept[0]))) == 1:
            return kept[1:], parts | {"source": source[0]}
        # The number in "Distances from 1: 2 5" is no distance.
        said = len(kept) == 1 and phrases.FROM_A_NODE.fullmatch(kept[0])
        if said and self.problem.has_one_source and (source := self._walk(self._values(said[1]))):
            return [said[2]], parts | {"source": source[0]}
        return kept, parts

    def _after_verdict(self, lines: list[str]) -> Iterator[Answer]:
        returns = self.problem.returns
        if (verdict := self._verdict(lines)) is None:
            return
        has_cycle, rest = verdict
        if has_cycle and rest:
            yield from self._cycles(rest)
        elif has_cycle and returns != "cycle":
            yield Answer(has_cycle=True)
        elif not has_cycle and not rest and returns in (None, "verdict", "cycle"):
            yield Answer(has_cycle=False)
        elif not has_cycle:
            yield from self._numbers(rest)

    def _without_verdict(self, lines: list[str]) -> Iterator[Answer]:
        returns, whole = self.problem.returns, " ".join(lines).lower()
        if returns == "cycle":
            yield from self._cycles(lines)
        elif returns != "verdict":
            yield from self._numbers(lines)
            if whole in phrases.NOTHING and self.problem.cycle_text is None:
                yield Answer(has_cycle=True)

    def _verdict(self, lines: list[str]) -> tuple[bool, list[str]] | None:
        """Whether the lines report a cycle, and what they hold besides."""
        returns, own = self.problem.returns, self.problem.cycle_text
        lines = lines[:1] if len(set(lines)) == 1 else lines  # it may come once for each query
        if self._says_own(lines):
            return True, lines[1:] if returns in (None, "cycle") else []
        if lines and (said := self._statement(lines[0])):
            return said[0], [*filter(None, said[1:]), *lines[1:]]
        if lines and self._statement(lines[-1]) == (False, ""):
            return False, lines[:-1]
        whole = " ".join(lines).lower()
        if returns not in ("verdict", "cycle") or len(lines) > 1:
            return None
        if returns == "cycle" and self._walk(_WORD.findall(whole)):
            return None
        if own is not None and self._denial in (None, whole):
            self._denial = whole  # the one other thing that it may say, such as "not possible"
            return False, []
        if own is None and whole in (*phrases.NOTHING, "", "[]", "0", "1"):
            return whole == "1", []
        return None

    def _says_own(self, lines: list[str]) -> bool:
        """A number is the verdict only if it stands alone, since it may also be a distance."""
        if self.problem.cycle_text is None:
            return False
        own, said = self.problem.cycle_text.strip().lower(), [x.lower() for x in lines or [""]]
        return own in said if isinstance(number_or_text(own), str) else said == [own]

    def _statement(self, line: str) -> tuple[bool, str] | None:
        """Whether the line reports a cycle, and what else it holds."""
        problem, (first, *others) = self.problem, line.split()
        is_yes = phrases.YES_OR_NO.get(first.lower().rstrip(".!:"))
        if is_yes is not None and (not others or (is_yes and self._walk(others))):
            # "Yes" may also say that there is a solution.
            says_no = phrases.YES_OR_NO.get((problem.cycle_text or "").lower()) is False
            return is_yes != (says_no or problem.returns == "potential"), " ".join(others)
        if (said := phrases.about_a_cycle(line, problem.maximise)) is None:
            return None
        has_cycle, rest = said[0], said[1].strip(" \t.!:=?")
        if has_cycle and rest.isdecimal() and phrases.IS_PLURAL.search(line):
            return rest.strip("0") != "", ""  # their number, and no node
        is_node = problem.returns == "cycle" and self._walk([rest])
        if rest.lower() in phrases.REPLIES and not is_node:
            return (phrases.REPLIES[rest.lower()], "") if has_cycle else None
        # After a colon or a question, something must follow.
        return has_cycle, rest or (":" if has_cycle and re.search("[:=?]", said[1]) else "")

    def _cycles(self, lines: list[str]) -> Iterator[Answer]:
        """A first line of one number may be the count of the nodes or the arcs."""
        rows = [row for line in lines if (row := _WORD.findall(line.rstrip(".!")))]
        words = [word for row in rows for word in row]
        counts = [str(len(words) - 1)], [str(len(words) - 2)]
        for nodes in ([words[1:]] if rows and rows[0] in counts else []) + [words]:
            if cycle := self._walk(nodes):
                yield Answer(cycle=cycle)
                if len(words) == 1 and self.problem.returns != "cycle":
                    yield Answer(has_cycle=True)  # a count, or the node at which it was noticed

    def _numbers(self, lines: list[str]) -> Iterator[Answer]:
        if any(map(_DECIMAL_COMMA.search, lines)):
            return
        rows = [row for line in lines if (row := self._values(line))]
        if len(rows) == self._count > 1 and (common := self._common_prose(rows)):
            self._sentence |= common
            rows = [row for line in lines if (row := self._values(line))]
        layouts: list[Callable[[_Rows], Answer]]
        layouts = [self._by_name, self._in_order, partial(self._by_name, with_source=True)]
        if len(rows) == 1:
            layouts[:2] = self._in_order, self._by_name
        for layout in layouts:
            # A word that is no node or no distance shows that the text has another layout.
            with suppress(KeyError):
                answer = layout(rows)
                is_potential = self.problem.returns == "potential"
                yield Answer(potential=answer.distances) if is_potential else answer

    def _common_prose(self, rows: _Rows) -> set[str]:
        """In a sentence for each node, the words that all have, in whichever language."""
        words = (word for word in rows[0][:-1] if not self._is_value(word))
        return {word for word in words if all(word in row[:-1] for row in rows)}

    def _in_order(self, rows: _Rows) -> Answer:
        """Bare distances. A second line may hold the parents."""
        words = [word for row in rows for word in row]
        if self._pairs is None and list(map(len, rows)) == [self._count] * 2:
            return Answer(list(map(self._distance, rows[0])), list(map(self._parent, rows[1])))
        if len(words) != self._count:
            raise KeyError(len(words))
        return Answer(list(map(self._distance, words)))

    def _by_name(self, rows: _Rows, with_source: bool = False) -> Answer:
        """Lines of a node, its distance and perhaps its parent; or of source, node and distance."""
        widths, place = set(map(len, rows)), 1 + with_source
        if not widths <= {place + 1, 3} or not (rows or (self._names_nodes and not with_source)):
            raise KeyError(widths)  # no lines at all need a precedent
        found = {tuple(map(self._node, row[:place])): row[place:] for row in rows}
        source = self._node(rows[0][0]) if with_source and self._pairs is None else None
        pairs = [(source, x) for x in range(self._count)] if self._pairs is None else self._pairs
        asked = [tuple(pair[-place:]) for pair in pairs]
        is_vague = self._pairs is not None and not (with_source or self.problem.has_one_source)
        if is_vague or len(found) < len(rows) or found.keys() - set(asked):
            raise KeyError(rows[:1])
        self._names_nodes |= len(rows) > 2
        named = [found.get(key, []) for key in asked]
        distances = [self._distance(row[0]) if row else OMITTED for row in named]
        if with_source or 3 not in widths or self._pairs is not None:
            return Answer(distances, source=source)
        return Answer(distances, [self._parent(row[1]) if row[1:] else None for row in named])

    def _values(self, line: str) -> list[str]:
        for phrase in sorted(self._joined, key=len, reverse=True):
            line = line.replace(phrase, self._joined[phrase])
        words = _WORD.findall(line.removesuffix("."))
        return [
            word
            for word in words
            if not (word in self._sentence or phrases.FILLER.fullmatch(word))
            or self._is_value(word)
        ]

    def _is_value(self, word: str) -> bool:
        with suppress(KeyError):
            self._distance(word)
            return True
        return word.startswith('"') or (word in self._nodes and word_for(word) == word)

    def _distance(self, word: str) -> Any:
        if not isinstance(value := number_or_text(word), str) or word in self._joined.values():
            return Decimal(word) if type(value) is int and _DOUBLE.fullmatch(word) else value
        if infinity := _INFINITY.fullmatch(word):
            return -math.inf if infinity[1] == "-" else math.inf
        if word.lower() not in phrases.NO_PATH:
            raise KeyError(word)
        return None

    def _parent(self, word: str) -> int | None:
        is_mark = word.lower() in phrases.NO_PARENT or word in ("-1", "0")
        return None if (is_mark and word not in self._nodes) or word == "-" else self._node(word)

    def _node(self, word: str) -> int:
        with suppress(json.JSONDecodeError):
            word = json.loads(word) if word.startswith('"') else word
        return self._nodes[word]

    def _walk(self, words: list[str]) -> list[int]:
        """The nodes that these words name; none unless all do."""
        with suppress(KeyError):
            return list(map(self._node, words))
        return []

    def _refusal(self, lines: list[str]) -> str:
        returns, names = self.problem.returns, self._names
        for line in lines:
            if not (self.has_only_values(line) or self._statement(line)):
                return (
                    f"the line {line[:200]!r} is not understood; skip such lines with "
                    "--ignore-lines, or name the words for a negative cycle with --cycle-text, "
                    "and those for no path with --unreached"
                )
        if not lines:
            return "the answer is empty"
        shown = "\n".join(lines if len(lines) < 7 else [*lines[:3], "...", *lines[-2:]])
        shown = shown if len(shown) < 200 else f"{shown[:100]}...{shown[-100:]}"
        numbers = counted(self._count, "number")
        wanted = f"a {returns}" if returns in ("verdict", "cycle") else numbers
        return (
            f"{shown!r} is not understood as {wanted} on the nodes {word_for(names[0])} to "
            f"{word_for(names[-1])}; skip other lines with --ignore-lines, or see --first-node, "
            "--cycle-text" + (", --returns, --skip-source and --target" if returns else "")
        )
