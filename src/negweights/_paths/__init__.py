"""Shortest paths from a source: finding them, and reading and judging another solver's answer."""

from negweights._paths.judge_format import JudgeFormat
from negweights._paths.solving import Paths, hops_from, shortest_paths
from negweights._paths.text import answer_text

__all__ = ["JudgeFormat", "Paths", "answer_text", "hops_from", "shortest_paths"]
