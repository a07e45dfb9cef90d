"""A program in any language as the solver under test."""

import copy
import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from negweights._base.programs import Finished, Flooded, Overran, Template, run, text_of
from negweights._graph import Graph
from negweights._io import FORMS
from negweights._io.descriptions import Description, Question
from negweights._paths.answers import Answer, Crash, Fault, NotUnderstood
from negweights._paths.judging import Judge
from negweights._paths.nodes import numbered_from
from negweights._paths.problems import Problem
from negweights._paths.prompts import refuse_skipped_answer
from negweights._paths.reading import TextReader
from negweights._stress.time_limit import TimedOut

_CASE = "test ?case|case|test|scenario|data ?set|set|graph|instance|query"
_CASE_LABEL = re.compile(rf"^({_CASE}) *#? *\d+ *([:.]|$)|^({_CASE}) *#\d+", re.IGNORECASE)
_BARE_LABEL = re.compile(r"^#\d+\b")  # with one graph an input, that is a comment
_LEFT_OVER = "it is right on this graph alone: is something left over from the one before?"


class Invocation:
    """Runs a command without a shell, on one input a call, with its files in `folder`."""

    def __init__(self, template: str, form: Description, folder: Path) -> None:
        self._template = Template(template, ("graph", "source", "out"))
        self.placeholders = self._template.placeholders
        if redirection := {"<", ">", "|", "&&"}.intersection(self._template.words):
            raise ValueError(
                f"the command runs without a shell, so {min(redirection)} has no effect; "
                "without {graph} and {out} it uses standard input and output"
            )
        if "source" in self.placeholders and form.takes_several:
            raise ValueError("an input of several graphs needs s in --input, not {source}")
        self.form, self._folder = form, folder

    def run(self, questions: Sequence[Question], seconds: float) -> tuple[Finished, str]:
        """With its output. Raises `Overran` or `Flooded`."""
        given, out = self._folder / "graph", self._folder / "out"
        given.write_bytes(b"".join(self.form.pieces(questions)))
        out.write_bytes(b"")
        graph, source, pairs = questions[-1]
        values = {"graph": given, "out": out, "source": source + self.form.first_node}
        stdin = None if "graph" in self.placeholders else given
        to_stdout = "out" not in self.placeholders
        words = self._template.filled(values)
        size = graph.num_nodes if pairs is None else len(pairs)
        finished = run(words, out, to_stdout=to_stdout, seconds=seconds, stdin=stdin, numbers=size)
        return finished, text_of(out)


class Program:
    max_shrinks = 400
    advice = "check --input, --first-node, --returns and --cycle-text"

    def __init__(self, command: str, form: Description, problem: Problem, folder: Path) -> None:
        self._command, self._form, self._folder, self._asked = command, form, folder, problem
        self._invocation, self._reader = Invocation(command, form, folder), TextReader(problem)
        self.problem = self._reader.problem
        self.takes_source = "s" in form or "source" in self._invocation.placeholders
        self._earlier: list[Question] = []
        self._earlier_words: int | None = None

    def named(self, graph: Graph, source: int) -> Graph:
        return numbered_from(graph, self._form.first_node)

    def answer(self, graph: Graph, source: int, seconds: float) -> list[Answer]:
        self._output = ""
        questions = self._questions(self.problem.signed_graph(graph), source)
        finished, output = self._run(questions, seconds)
        # What it prints for that graph alone shows where the next answer begins.
        if self._earlier and self._earlier_words is None:
            lines = self._lines(self._run(self._earlier, seconds)[1])
            self._earlier_words = len(" ".join(lines).split())
        self._output, self._read = output, partial(self._readings, finished, questions[-1])
        return self._read(output)

    def refuse_if_skipped(self, fault: Fault, judge: Judge) -> None:
        """Its last answer may be at fault only for the lines that were skipped."""
        if self._output:
            refuse_skipped_answer(fault, self._reader, self._output, self._read, judge)

    def _readings(self, finished: Finished, question: Question, output: str) -> list[Answer]:
        lines, labels = self._lines(output), question.graph.labels
        if self._earlier_words is not None:
            rest = "\n".join(lines).split(None, self._earlier_words)[self._earlier_words :]
            lines = self._reader.lines("".join(rest))
        # Some programs report a negative cycle on standard error, or end with an error for it.
        has_error = finished.code > 0 or finished.ending == "SIGABRT"  # as after a throw in C++
        may_say_so = has_error or not (finished.code or lines)
        if may_say_so and any(map(self._reader.reports_cycle, self._reader.lines(finished.said))):
            return [Answer(has_cycle=True)]
        if not finished.code:
            return self._reader.read(lines, labels, question.pairs)
        with suppress(NotUnderstood):
            readings = self._reader.read(lines, labels, question.pairs)
            if finished.code > 0 and (cycles := [x for x in readings if x.has_cycle or x.cycle]):
                return cycles
        last_words = f", and said: {finished.last_words}" if finished.last_words else ""
        raise Crash(f"it ended with {finished.ending}{last_words}", finished.ending)

    def _questions(self, graph: Graph, source: int) -> list[Question]:
        return [*self._earlier, Question(graph, source, self.problem.pairs(graph, source))]

    def _run(self, questions: list[Question], seconds: float) -> tuple[Finished, str]:
        try:
            return self._invocation.run(questions, seconds)
        except Overran:
            raise TimedOut from None
        except Flooded as error:
            raise Crash(f"it {error}", "flood") from None

    def _lines(self, output: str) -> list[str]:
        lines = [_CASE_LABEL.sub("", line) for line in self._reader.lines(output)]
        if self._form.takes_several:
            lines = [_BARE_LABEL.sub("", line) for line in lines]
        return [line.strip() for line in lines if line.strip()]

    def variant(self, earlier: Graph) -> "Program | None":
        if not self._form.takes_several:
            return None
        later = copy.copy(self)
        later._earlier = self._questions(self.problem.signed_graph(earlier), 0)
        later.advice = _LEFT_OVER
        return later

    def misdescribed(self) -> Iterator[tuple[str, "Program"]]:
        command, other = self._command, replace(self._form, first_node=1 - self._form.first_node)
        yield f"--first-node {other.first_node}", Program(command, other, self._asked, self._folder)
        if self.problem.returns == "verdict" and self.problem.cycle_text is None:
            for word in "no", "false", "0", "-1":
                turned = replace(self._asked, cycle_text=word)
                yield f"--cycle-text {word}", Program(command, self._form, turned, self._folder)

    def spell(self, option: str, value: object = "") -> str:
        return f"--{option.replace('_', '-')} {value}".strip()

    def file(self, graph: Graph, source: int) -> str:
        return self._form.text(*self._questions(graph, source))

    def test(self, graph: Graph, source: int, number: int, options: dict[str, Any]) -> str:
        words = ["negweights", "stress", "--command", self._command]
        for option, value in options.items():
            words += [self.spell(option)] if value is True else [self.spell(option), str(value)]
        text = FORMS["dimacs"].text(Question(graph, source))
        return f"{shlex.join(words)} --instance - --source {source + 1} <<END\n{text}END\n"
