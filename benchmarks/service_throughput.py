"""Distinct ternary sets through import, queue and store, against the bare audit on the same cores. Linux only.

Set AUDITOR_DATABASE_URL to an empty PostgreSQL database and AUDITOR_BROKER_URL to a Redis of your own.
"""

import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from _corpus import machine, parser
from _many import memory_mb, write_distinct_sets

import auditor

COMMAND = [sys.executable, "-m", "auditor"]


def bare(study: auditor.Study) -> int:
    return len(auditor.audit(study))


def timed(*words: str) -> float:
    start = time.perf_counter()
    subprocess.run([*COMMAND, *words], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--sets", type=int, default=10_000)
    arguments, cores = options.parse_args(), len(os.sched_getaffinity(0))
    if not (os.environ.get("AUDITOR_DATABASE_URL") and os.environ.get("AUDITOR_BROKER_URL")):
        raise SystemExit(__doc__)
    if json.loads(subprocess.check_output([*COMMAND, "status", "--json"]))["stored"]:
        raise SystemExit("The database is not empty.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = write_distinct_sets(arguments.folder, Path(scratch) / "studies", arguments.sets)
        studies = [auditor.load(path) for path in sorted(folder.iterdir())]
        for study in studies[:20]:  # so that the children start warm
            bare(study)
        start = time.perf_counter()
        with multiprocessing.get_context("fork").Pool(cores) as pool:
            sum(pool.imap_unordered(bare, studies, chunksize=8))
        alone = time.perf_counter() - start

        worker = subprocess.Popen([*COMMAND, "worker", "--queue", "audits", "--concurrency", str(cores)])
        try:
            time.sleep(8.0)  # a service's workers are running already
            importing, start, memory = timed("import", str(folder)), time.perf_counter(), []
            waiting = subprocess.Popen([*COMMAND, "recheck", "--wait"], stdout=subprocess.DEVNULL)
            while waiting.poll() is None:
                memory.append(memory_mb(worker.pid))
                time.sleep(0.25)
            auditing, idle = time.perf_counter() - start, timed("recheck")
        finally:
            worker.terminate()
            worker.wait()
    if waiting.returncode:
        raise SystemExit("Some audits failed.")
    print(f"{arguments.sets} sets; {machine()}")
    print(f"bare audit {alone:.1f} s; import {importing:.1f} s; queue, audit and store {auditing:.1f} s")
    print(f"throughput {100 * alone / (importing + auditing):.0f} % of the bare audit's")
    print("worker memory at each quarter:", *(f"{memory[len(memory) * k // 4 - 1]:.0f} MB" for k in (1, 2, 3, 4)))
    print(f"a recheck with nothing to do: {idle:.2f} s")


if __name__ == "__main__":
    main()
