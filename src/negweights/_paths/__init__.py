"""Shortest paths from a source: finding them, judging an answer, and answers as text."""

from negweights._paths.answers import Answer, WrongAnswer
from negweights._paths.judging import judge
from negweights._paths.solving import Paths, hops_from, shortest_paths
from negweights._paths.text import Dialect, answer_text, read_answer

__all__ = [
    "Answer",
    "Dialect",
    "Paths",
    "WrongAnswer",
    "answer_text",
    "hops_from",
    "judge",
    "read_answer",
    "shortest_paths",
]
