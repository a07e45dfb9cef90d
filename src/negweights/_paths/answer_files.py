"""Judges an answer in a file."""

from contextlib import suppress
from typing import NamedTuple

from negweights._graph import Graph
from negweights._io import PathLike, name_of, read_text
from negweights._paths.answers import QUESTIONS, Answer, NotUnderstood, WrongAnswer
from negweights._paths.judging import Judge
from negweights._paths.nodes import node_named, numbered_from, show_node, weighted
from negweights._paths.problems import Problem
from negweights._paths.prompts import refuse_skipped_answer
from negweights._paths.reading import TextReader
from negweights._paths.text import NUMBERED_FROM

_PARTS = "distances", "parents", "path", "cycle"


class Verified(NamedTuple):
    graph: Graph  # with the names that the answer uses
    source: int
    is_right: bool
    text: str  # the parts that are right, or the fault


def verify_file(
    graph: Graph, source: int | str | None, path: PathLike, problem: Problem, first: int | None
) -> Verified:
    """Nodes go by their labels, unless `first` or the file numbers them in order."""
    graph, reader = weighted(graph), TextReader(problem)
    lines = reader.lines(text := read_text(path))

    def verified(first: int | None) -> Verified:
        named = graph if first is None else numbered_from(graph, first)
        choose_source(named, source)
        readings = reader.read(lines, named.labels)
        root = choose_source(named, source, readings[0].source)
        judge = Judge(named, root, reader.problem)

        def read(text: str) -> list[Answer]:
            return reader.read(reader.lines(text), named.labels)

        try:
            answer = judge.accept(*readings)
        except WrongAnswer as fault:
            refuse_skipped_answer(fault, reader, text, read, judge)
            if fault.doubt in ("unreached", "tolerance"):
                advice = f"{QUESTIONS[fault.doubt]}, pass --{fault.doubt}"
                raise ValueError(f"{fault}; {advice}") from None
            return Verified(named, root, False, str(fault))
        parts = [part for part in _PARTS if getattr(answer, part) is not None]
        return Verified(named, root, True, f"the {' and the '.join(parts or ['verdict'])}")

    if first is None and lines[:1] in ([f"{NUMBERED_FROM}0"], [f"{NUMBERED_FROM}1"]):
        source = node_named(graph.labels, source) if isinstance(source, str) else source
        first = int(lines[0][-1])
    try:
        if (result := verified(first)).is_right:
            return result
        fault, refusal = result.text, ""
    except ValueError as error:
        fault = refusal = str(error)
    for other in (1, 0) if first is None else ():
        with suppress(ValueError):
            if graph.labels != range(other, other + graph.num_nodes) and verified(other).is_right:
                refusal = f"it is right with --first-node {other}; but by the labels, {fault}"
    if refusal:
        raise NotUnderstood(f"{name_of(path)}: {refusal}")
    return result


def choose_source(graph: Graph, wanted: int | str | None, answered: int | None = None) -> int:
    """Text is a node's name. The default is what the graph or the answer names, or else 0."""
    if not graph.num_nodes:
        raise ValueError("the graph has no node to start from")
    chosen = node_named(graph.labels, wanted) if isinstance(wanted, str) else wanted
    chosen = next(node for node in (chosen, graph.source, answered, 0) if node is not None)
    if answered is not None and answered != chosen:
        raise ValueError(
            f"the answer is for the source {show_node(graph, answered)}, not "
            f"{show_node(graph, chosen)}; choose one with --source"
        )
    return chosen
