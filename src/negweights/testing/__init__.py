"""For other projects' test suites: assertions, Hypothesis strategies, and planted cycles."""

from negweights._instances.planting import plant_negative_cycle
from negweights._paths import JudgeFormat
from negweights._paths.text import write_answer
from negweights.testing._answers import assert_shortest_paths
from negweights.testing._assertions import assert_consistent, assert_uniform
from negweights.testing._instances import sample_instance
from negweights.testing._steps import assert_steps
from negweights.testing._strategies import barely_negative_graphs, consistent_graphs

__all__ = [
    "JudgeFormat",
    "assert_consistent",
    "assert_shortest_paths",
    "assert_steps",
    "assert_uniform",
    "barely_negative_graphs",
    "consistent_graphs",
    "plant_negative_cycle",
    "sample_instance",
    "write_answer",
]
