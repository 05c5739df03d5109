"""Running and timing dlsp and the reasoners that it is compared with."""

import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


class Failed(Exception):
    """One row cannot be measured."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.1f} ms" if seconds < 0.1 else f"{1000 * seconds:,.0f} ms"


def percentile(values: Sequence[float], rank: int) -> float:
    """The least value that `rank` in a hundred do not exceed."""
    return sorted(values)[(len(values) * rank - 1) // 100]


@dataclass(frozen=True)
class Programs:
    dlsp: Path
    konclude: str | None
    elk_classpath: str | None
    runs: int
    timeout: float

    def output(self, command: Command) -> str:
        with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
            self._run(command, Path(command[0]).name, output.fileno())
            output.seek(0)
            return output.read()

    def cost(self, command: Command) -> Cost:
        """The median wall time and peak memory of the whole process."""
        costs = [self._cost_once(command) for _ in range(self.runs)]
        return Cost(statistics.median(c.seconds for c in costs), statistics.median(c.mebibytes for c in costs))

    def classification(self, dl: Path) -> Cost:
        return self.cost([self.dlsp, "classify", dl, "--format", "ofn"])

    def konclude_classification(self, ofn: Path) -> Cost | None:
        """Leaves the hierarchy beside the input, with the suffix `.xml`."""
        if not self.konclude:
            return None
        # With a single worker Konclude can deadlock.
        workers = str(max(2, len(os.sched_getaffinity(0))))
        return self.cost([self.konclude, "classification", "-w", workers, "-i", ofn, "-o", ofn.with_suffix(".xml")])

    def _cost_once(self, command: Command) -> Cost:
        # A child of this process would start with our peak memory as its own, so GNU time stands between.
        with tempfile.NamedTemporaryFile("r") as report:
            timed: Command = ["time", "--format=%M", f"--output={report.name}", *command]
            seconds = self._run(timed, Path(command[0]).name, subprocess.DEVNULL)
            return Cost(seconds, int(report.read()) / 1024)

    def _run(self, command: Command, name: str, output: int) -> float:
        start = time.perf_counter()
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE, start_new_session=True
        ) as process:
            # Waiting with a timeout polls, which would blur short times.
            watchdog = threading.Timer(self.timeout, os.killpg, (process.pid, signal.SIGKILL))
            watchdog.start()
            try:
                messages = process.communicate()[1].decode(errors="replace").strip()
                seconds = time.perf_counter() - start
            finally:
                watchdog.cancel()
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
        if seconds >= self.timeout:
            raise Failed(f"{name} took more than {self.timeout:g} s")
        if process.returncode:
            raise Failed(f"{name} ended with status {process.returncode}: {messages.rpartition(chr(10))[2][:200]}")
        return seconds
