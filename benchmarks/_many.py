"""Large inputs, and the memory that a command takes over them."""

import copy
import json
import subprocess
import time
from contextlib import suppress
from itertools import cycle
from pathlib import Path

import numpy as np
from _corpus import studies


def write_distinct_sets(source: Path, target: Path, count: int) -> Path:
    """The source's studies over and over, with every parameter moved by up to 1 %."""
    target.mkdir(parents=True)
    rng, originals = np.random.default_rng(0), [study.document for study in studies(source) if study.sets]
    for number, original in enumerate(cycle(originals)):
        if count <= 0:
            break
        document = copy.deepcopy(dict(original))
        document["title"] += f" (copy {number})"
        document["sets"] = document["sets"][:count]
        for pair in (pair for parameters in document["sets"] for pair in parameters["pairs"]):
            for side in ("ij", "ji"):
                pair[side] *= rng.uniform(0.99, 1.01)
        (target / f"{number:05}.json").write_text(json.dumps(document))
        count -= len(document["sets"])
    return target


def memory_mb(pid: int) -> float:
    """Resident memory of a process and all its descendants; pages that they share count for each."""
    total = 0.0
    with suppress(OSError):  # it has just ended
        total += int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 / 1e6
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(memory_mb(int(child)) for child in children.read_text().split())
    return total


def peak_memory_mb(process: subprocess.Popen) -> float:
    """Wait for the process to succeed."""
    peak = 0.0
    while process.poll() is None:
        peak = max(peak, memory_mb(process.pid))
        time.sleep(0.2)
    if process.returncode:
        raise SystemExit(f"The command ended with status {process.returncode}.")
    return peak
