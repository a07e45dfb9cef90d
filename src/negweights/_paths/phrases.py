"""The English that an answer may hold. A line has a meaning only if all of it is listed here."""

import re

YES_OR_NO = {"yes": True, "true": True, "no": False, "false": False}
NOTHING = frozenset({"-1", "none", "null"})
NO_PARENT = frozenset({"-", "none", "null", "nil"})
NO_PATH = NO_PARENT | {"unreachable", "unreached", "impossible"}
# What may follow the words for a cycle, as in "negative cycle: false".
REPLIES = YES_OR_NO | {"1": True, "found": True, "detected": True}
REPLIES |= dict.fromkeys(["0", "none", "null", "[]", "not found", "not detected"], False)
# The words of headings and sentences, which say nothing that the order of the numbers does not.
FILLER = re.compile(
    r"the|of|from|to|for|is|are|at|and|all|every|other|between|pairs?|source|src|vertex|vertices"
    r"|nodes?|d|dist|distances?|shortest|longest|minimum|paths?|lengths?|costs?|matrix|parents?"
    r"|predecessors?",
    re.IGNORECASE,
)
# Without a terminal no line ends after a prompt, so the answer follows on its line.
PROMPTS = re.compile(r"(?i)^(?:\s*(?:please )?enter [^:>]*[:>])+")
FROM_A_NODE = re.compile(r"(?i)([a-z ]*from (?:source |node |vertex )*\d+) ?[:=](.+)")
IS_PLURAL = re.compile(r"(cycle|loop|circuit)s", re.IGNORECASE)
_CYCLE_LINE = r"""
    (?:exception\ in\ thread\ "\w+"\ )?
    (?:(?:[\w.]*error|[\w.]*exception|what\(\)|warning|result):\ +)?
    (?:(?:the\ |this\ )?(?:given\ |input\ )?graph\ |there\ )?
    (?P<not_before>(?:(?:does|did)\ not|doesn't|didn't|not)\ )?
    (?:(?:contains?|has|have|is|are|exists?|found|find|detected)[ _]?)?
    (?P<no>(?:no|without)[ _-]?)?
    (?:an?\ |any\ )?
    (?:{signs})[ _-]?(?:(?:weight|weighted|edge|cost|length)[ _-]?)*(?:cycle|loop|circuit)s?
    (?:[ _](?:is|was|are|were))?
    (?P<not_after>[ _](?:does\ not|doesn't|not))?
    (?:[ _]?(?:found|detected|exists?|present|reachable))?
    (?:\ in\ (?:the\ |this\ )?(?:given\ )?graph|\ from\ (?:the\ )?source)?
    (?P<rest>(?:\W.*)?)
"""


def about_a_cycle(line: str, maximise: bool) -> tuple[bool, str] | None:
    """Whether the line reports or denies a negative cycle, and what follows those words."""
    signs = "neg|negative|pos|positive" if maximise else "neg|negative"
    said = re.fullmatch(_CYCLE_LINE.format(signs=signs), line, re.IGNORECASE | re.VERBOSE)
    if said is None:
        return None
    denials = sum(map(bool, said.group("not_before", "no", "not_after")))
    return None if denials > 1 else (not denials, said["rest"])
