"""The time to write a bulk report, and for headless Chromium to open its index, against a page of one set."""

import importlib.util
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from _corpus import machine, parser
from _many import write_distinct_sets
from playwright.sync_api import sync_playwright


def seconds(folder: str, *words: object) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "auditor", *map(str, words)], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def seconds_to_open(*pages: Path) -> list[float]:
    """The best of three."""
    with sync_playwright() as playwright:
        browser, times = playwright.chromium.launch(executable_path=shutil.which("chromium")), []
        for page in pages * 3:
            tab, start = browser.new_page(), time.perf_counter()
            tab.goto(page.as_uri())
            times.append(time.perf_counter() - start)
            tab.close()
    return [min(times[k :: len(pages)]) for k in range(len(pages))]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--sets", type=int, default=10_000)
    arguments = options.parse_args()
    table = next(Path(importlib.util.find_spec("thermo").origin).parent.glob("Interaction*/ChemSep/nrtl.ipd"))
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        whole = seconds(
            scratch, "audit", table, "--temperature", 298.15, "--report", "table", "--pdf", "--db", "table.db"
        )
        print(f"nrtl.ipd, read, audited and reported with its PDF: {whole:.0f} s")
        studies = write_distinct_sets(arguments.folder, Path(scratch, "studies"), arguments.sets)
        auditing, reporting = seconds(scratch, "audit", studies), seconds(scratch, "report", "many")
        print(f"{arguments.sets} ternary sets: audited in {auditing:.0f} s, reported in {reporting:.0f} s")
        seconds(scratch, "report", "one", "--set", 1)
        index = Path(scratch, "many", "index.html")
        many, one = seconds_to_open(index, Path(scratch, "one", "index.html"))
        print(f"its index has {index.stat().st_size / 1e6:.1f} MB and opens in {many:.2f} s; one set's in {one:.2f} s")
        print(f"list: {seconds(scratch, 'list'):.2f} s; --help: {seconds(scratch, '--help'):.2f} s")


if __name__ == "__main__":
    main()
