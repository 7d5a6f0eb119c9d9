"""What the benchmark scripts share: finding a command, and the cost of one run of it."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

PATIENCE = 60


class Cost(NamedTuple):
    seconds: float
    """User and system time."""
    megabytes: float
    """The peak. It never reads lower than this script's own, which a child inherits."""

    def __str__(self) -> str:
        return f"{self.seconds:8.3f} s{self.megabytes:5.0f} MB"


def find_command(name: str) -> str:
    return os.path.abspath(shutil.which(name) or sys.exit(f"not found: {name}"))


def run(label: str, command: Sequence[str], program: bytes, ending: bytes) -> Cost:
    """Pipes a program to a command in an empty home. Exits unless its output has this ending."""
    with tempfile.TemporaryDirectory() as home:
        source, output = Path(home, "program.in"), Path(home, "program.out")
        source.write_bytes(program)
        with source.open("rb") as stdin, output.open("wb") as stdout:
            environment = {**os.environ, "HOME": home}
            child = subprocess.Popen(command, stdin=stdin, stdout=stdout, cwd=home, env=environment)
        watchdog = threading.Timer(PATIENCE, os.kill, (child.pid, signal.SIGKILL))
        watchdog.daemon = True
        watchdog.start()
        _, status, usage = os.wait4(child.pid, 0)
        watchdog.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        with output.open("rb") as written:
            written.seek(max(0, output.stat().st_size - 4096))
            printed = written.read().rstrip()
    if child.returncode != 0:
        sys.exit(f"{label}: status {child.returncode} (a run is killed after {PATIENCE} s)")
    if not printed.endswith(ending.rstrip()):
        sys.exit(f"{label}: wrong output:\n{printed.decode(errors='replace')}")
    return Cost(max(usage.ru_utime + usage.ru_stime, 0.001), usage.ru_maxrss / 1024)


def best(costs: Sequence[Cost]) -> Cost:
    """The least time, which noise has touched least, and the most memory."""
    return Cost(min(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
