"""The faults in faults/*.toml, and how all of them go into one copy of the project."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
SWITCH = "NEGWEIGHTS_FAULT"
# A forked process reads the switch again, so Python need not start anew for each fault.
_DECLARATION = f"""\
#ifndef PLANTED
#include <pthread.h>
#include <cstdlib>
inline int planted = 0;
inline void read_switch() {{
  if (const char* number = std::getenv("{SWITCH}")) planted = std::atoi(number);
}}
inline const int switch_is_read = (read_switch(), pthread_atfork(nullptr, nullptr, read_switch));
#define PLANTED(number) __builtin_expect(planted == number, 0)
#endif
#line 1
"""


@dataclass(frozen=True)
class Fault:
    number: int
    try_first: tuple[str, ...]  # parts of the names of tests; it only saves time
    file: str  # below fast/, or below src/negweights/ if it is Python
    does: str
    old: str  # an expression within a function, or C++ statements that end in a semicolon
    new: str
    after: str = ""  # the text just before `old`, if that alone occurs more than once
    harmless: str = ""  # why it keeps the law, if no test catches it

    def __str__(self):
        return f"{self.file}: {self.does}"

    @property
    def is_python(self):
        return self.file.endswith(".py")

    @property
    def path(self):
        """Below the project's root."""
        return f"src/negweights/{self.file}" if self.is_python else f"fast/{self.file}"

    def span_in(self, text):
        if (count := text.count(self.after + self.old)) != 1:
            raise ValueError(f"{self.file} holds {self.after + self.old!r} {count} times, not once")
        begin = text.index(self.after + self.old) + len(self.after)
        return begin, begin + len(self.old)

    def brackets(self):
        """What goes before and after the old text."""
        if self.is_python:
            is_on = f"__import__('os').environ.get({SWITCH!r}) == '{self.number}'"
            return f"(({self.new}) if {is_on} else (", "))"
        if self.old.endswith(";"):
            return f"{{ if (PLANTED({self.number})) {{ {self.new} }} else {{ ", " } }"
        return f"(PLANTED({self.number}) ? ({self.new}) : (", "))"


def all_faults():
    faults = []
    for path in sorted(Path(__file__).with_name("faults").glob("*.toml")):
        data = tomllib.loads(path.read_text())
        for entry in data["fault"]:
            faults.append(Fault(len(faults) + 1, tuple(data["try_first"]), **entry))
    return faults


def planted(text, faults):
    """One file's text with its faults, each behind its switch. Their old texts may be nested."""
    insertions = []
    for fault in faults:
        (begin, end), (opening, closing) = fault.span_in(text), fault.brackets()
        insertions.append(((begin, 1, -end, fault.number), opening))
        insertions.append(((end, 0, -begin, -fault.number), closing))
    for (place, *_), insertion in sorted(insertions, reverse=True):
        text = text[:place] + insertion + text[place:]
    return text if faults[0].is_python else _DECLARATION + text


def planted_files(faults):
    """From a path below the project's root to its new text."""
    return {
        path: planted((ROOT / path).read_text(), [fault for fault in faults if fault.path == path])
        for path in sorted({fault.path for fault in faults})
    }
