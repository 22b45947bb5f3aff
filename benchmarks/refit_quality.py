"""Re-fits of every isotherm, with NRTL and UNIQUAC, against the RMSD in the folder's reference-fits.json."""

import json
import statistics
import time
from collections import Counter
from pathlib import Path

from _corpus import machine, parser, studies

import auditor


def main() -> None:
    arguments = parser(__doc__).parse_args()
    reference = json.loads((arguments.folder / "reference-fits.json").read_text())
    verdicts, ratios, seconds = Counter(), [], []
    for study in studies(arguments.folder)[:: arguments.every]:
        name = Path(study.file).stem
        for model, known in reference[name].items():
            start = time.process_time()
            found = auditor.refit(study, model=model).sets
            seconds.append(time.process_time() - start)
            verdict = found[0].verdict if found else "none found"
            verdicts[verdict] += 1
            ratios += [found[0].deviations[0].rmsd / known] if found and known else []
            if verdict != "consistent":
                print(name, model, verdict, [finding.code for result in found for finding in result.findings])
    print(f"{dict(verdicts)}; {machine()}")
    print(f"RMSD over the reference's: median {statistics.median(ratios):.2f}, worst {max(ratios):.2f}")
    print(f"Seconds a fit: median {statistics.median(seconds):.2f}, worst after the first {max(seconds[1:]):.2f}")


if __name__ == "__main__":
    main()
