"""Shortest paths from a source: finding them, judging an answer, and answers as text."""

from negweights._paths.answers import Answer, WrongAnswer
from negweights._paths.judge_format import JudgeFormat
from negweights._paths.judging import judge
from negweights._paths.problems import Problem
from negweights._paths.reading import AnswerReader, read_answer
from negweights._paths.solving import Paths, hops_from, shortest_paths
from negweights._paths.text import answer_text

__all__ = [
    "Answer",
    "AnswerReader",
    "JudgeFormat",
    "Paths",
    "Problem",
    "WrongAnswer",
    "answer_text",
    "hops_from",
    "judge",
    "read_answer",
    "shortest_paths",
]
