"""A line that `--ignore-lines` skips may be a prompt with the start of the answer behind it."""

import re
from bisect import bisect_left
from collections.abc import Callable

from negweights._paths.answers import Answer, Crash, Fault, NotUnderstood
from negweights._paths.judging import Judge
from negweights._paths.reading import TextReader

_WORD_START = re.compile(r"(?<![\d-])(?<!\d\.)[-\d]|(?<![^\W\d])[^\W\d]")
_LINES_TRIED = 20
# Around the first of a line's final values: a verdict has words, and a prompt may end in numbers.
_WORDS_BEFORE, _WORDS_AFTER = 12, 6


def refuse_skipped_answer(
    fault: Fault, reader: TextReader, text: str, read: Callable[[str], list[Answer]], judge: Judge
) -> None:
    """Raises if the `fault` of this text may come from the skipping."""
    lines = text.splitlines()
    skipped = [at for at, line in enumerate(lines) if reader.skips(line)]
    first_kept = next((at for at, line in enumerate(lines) if reader.lines(line)), None)
    advice = "end each prompt with a line break, or narrow the pattern"
    if skipped and first_kept is None and not isinstance(fault, Crash):
        last = lines[skipped[-1]][-200:]
        raise NotUnderstood(f"--ignore-lines skips all of the answer, even {last!r}; {advice}")
    for at in sorted(skipped, key=lambda at: abs(at - (first_kept or len(lines))))[:_LINES_TRIED]:
        for ending in _endings(reader, lines[at]):
            try:
                judge.accept(*read("\n".join([*lines[:at], ending, *lines[at + 1 :]])))
            except Fault as other:
                if other.doubt != "unreached" or str(other) == str(fault):
                    continue
            cause = f"--ignore-lines skips {lines[at][-200:]!r}, which may hold part of the answer"
            raise NotUnderstood(f"{cause}; {advice}")


def _endings(reader: TextReader, line: str) -> list[str]:
    starts = [word.start() for word in _WORD_START.finditer(line)]
    first = bisect_left(starts, True, key=lambda start: reader.has_only_values(line[start:]))
    return [line[start:] for start in starts[max(first - _WORDS_BEFORE, 0) : first + _WORDS_AFTER]]
