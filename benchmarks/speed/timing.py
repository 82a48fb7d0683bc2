"""Wall time and peak memory of whole commands, each in a new process."""

import os
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

Command = Sequence[str | Path]


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """Of the largest process."""


def run(command: Command, folder: Path) -> Cost:
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            raise RuntimeError(f"{command} failed:\n{log.read().decode(errors='replace')[-2000:]}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def compare(
    commands: Mapping[str, Command], folder: Path, repeats: int, warm_up: bool = True
) -> dict[str, Cost]:
    """Medians of interleaved runs, so that a change in the machine's load falls on all alike."""
    rounds = [
        {name: run(command, folder) for name, command in commands.items()} for _ in range(repeats + warm_up)
    ]
    return {
        name: Cost(
            median(r[name].seconds for r in rounds[warm_up:]),
            max(r[name].megabytes for r in rounds[warm_up:]),
        )
        for name in commands
    }
