"""Time and peak memory of `auditor audit` on 1,000 and on 10,000 distinct ternary sets. Linux only."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from _corpus import machine, parser
from _many import peak_memory_mb, write_distinct_sets


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--sizes", type=int, nargs="+", default=[1_000, 10_000])
    arguments = options.parse_args()
    print(machine())
    for size in [50, *arguments.sizes]:  # the first only fills the cache of compiled code
        with tempfile.TemporaryDirectory() as scratch:
            folder = write_distinct_sets(arguments.folder, Path(scratch) / "studies", size)
            command = [
                sys.executable,
                "-m",
                "auditor",
                "audit",
                str(folder),
                "--json",
                "--db",
                f"sqlite:///{scratch}/a.db",
            ]
            with (Path(scratch) / "out.json").open("w+b") as output:
                start = time.perf_counter()
                memory = peak_memory_mb(subprocess.Popen(command, stdout=output))
                seconds = time.perf_counter() - start
                output.seek(0)
                audited = len(json.load(output, object_hook=lambda found: found.get("sets")))
        print(
            f"{audited:6} sets {seconds:6.1f} s {1e3 * seconds / size:6.1f} ms a set {memory:5.0f} MB in all processes"
        )


if __name__ == "__main__":
    main()
