"""auditor.audit, with its proofs and map, against unproved scripts on phasepy and thermo. Warm, one core."""

import time
import warnings

import numpy as np
from _corpus import machine, nrtl_sets, parser, use_one_core
from _peers import with_phasepy, with_thermo

import auditor


def main() -> None:
    arguments = parser(__doc__).parse_args()
    sets = nrtl_sets(arguments.folder)[:: arguments.every]
    use_one_core()
    warnings.simplefilter("ignore")  # the peers overflow freely
    np.random.seed(0)  # phasepy draws its starts from numpy's global generator
    sides = {"auditor": lambda case: auditor.audit(case.study), "phasepy": with_phasepy, "thermo": with_thermo}
    for case in sets[:10]:
        for run in sides.values():
            run(case)
    seconds, failures = dict.fromkeys(sides, 0.0), 0
    for case in sets:  # in turns, so that a busy moment of the machine falls on all alike
        for name, run in sides.items():
            start = time.process_time()
            result = run(case)
            seconds[name] += time.process_time() - start
            failures += result if name == "thermo" else 0
    print(f"{len(sets)} NRTL sets; {machine()}; {failures} of thermo's flashes failed")
    for name, total in seconds.items():
        print(f"{name:8} {1e3 * total / len(sets):7.1f} ms a set   {total / seconds['auditor']:5.1f} times auditor's")


if __name__ == "__main__":
    main()
