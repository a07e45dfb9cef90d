"""A pytest plugin that, for each fault in turn, runs the tests until one fails."""

import json
import multiprocessing
import os
import resource
import signal
from collections import Counter

import pytest

from mutants.planting import SWITCH

# A fault can make a loop endless, or fill the memory.
CPU_SECONDS_A_TEST, BYTES = 60, 6 << 30
MESSAGE_BYTES = 90


def first_failure(items, number):
    """The first test that fails with this fault, and how; or None. Fault 0 is no fault."""
    context = multiprocessing.get_context("fork")
    current, message = context.RawValue("i"), context.RawArray("c", MESSAGE_BYTES)

    class Witness:
        def pytest_exception_interact(self, call):
            message.value = call.excinfo.exconly().splitlines()[0].encode()[:MESSAGE_BYTES]

    def run():
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (BYTES, BYTES))
        items[0].config.pluginmanager.register(Witness())
        for current.value, item in enumerate(items):
            signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS_A_TEST)
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            if item.session.testsfailed:
                os._exit(1)
        os._exit(0)

    os.environ[SWITCH] = str(number)
    child = context.Process(target=run)
    child.start()
    child.join()
    if child.exitcode == 0:
        return None
    endings = {1: f"fails: {message.value.decode(errors='replace')}", -signal.SIGPROF: "hangs"}
    return items[current.value], endings.get(child.exitcode, "crashes")


class Hunt:
    """`record` is a file of the test that last caught each fault, which is tried first."""

    def __init__(self, faults, record):
        self.faults, self.record, self.missed = faults, record, []
        self.catchers = json.loads(record.read_text()) if record.exists() else {}
        self.sound = set()

    def pytest_runtestloop(self, session):
        if session.testsfailed or not session.items:
            pytest.exit("the tests could not be collected", 2)
        for fault in self.faults:
            if failure := first_failure(self._likeliest_first(session.items, fault), fault.number):
                item, how = failure
                self._require_sound(item)
                self.catchers[str(fault)] = item.nodeid
                self.record.write_text(json.dumps(self.catchers, indent=0))
                print(f"caught  {fault}\n        {item.nodeid} {how}", flush=True)
            else:
                self.missed.append(fault)
                print(f"MISSED  {fault}", flush=True)
        return True

    def _likeliest_first(self, items, fault):
        own = self.catchers.get(str(fault))
        in_file = Counter(
            test for name, test in self.catchers.items() if name.startswith(fault.file)
        )

        def promise(item):
            hinted = [part in item.nodeid for part in fault.try_first]
            return item.nodeid == own, in_file[item.nodeid], hinted

        return sorted(items, key=promise, reverse=True)

    def _require_sound(self, item):
        if item not in self.sound and first_failure([item], 0):
            pytest.exit(f"{item.nodeid} fails without a fault, so it proves nothing", 2)
        self.sound.add(item)
