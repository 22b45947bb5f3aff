"""The best estimate, and what rests on it, against classic vapour-liquid data that the product has never seen.

The pairs are halved: the widths of the estimate and the limits were set on half 0, and half 1 is the one to report.
A miss is the mean relative one in bubble pressure.
"""

import argparse
import csv
import logging
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from _corpus import DEFAULT_FOLDER, half_of
from _measured import MEASURED, SLIPS, Series, key_of, miss_of, series_by_pair

import auditor
from auditor.compounds.registry import identity_of
from auditor.equilibrium.binary import BoilingCurve
from auditor.literature.estimate import BAND
from auditor.literature.library import SHIPPED
from auditor.literature.observations import PairKey, pair_key
from auditor.mixture.mixture import Mixture

Pairs = dict[PairKey, list[Series]]
PYCHEMQT = MEASURED / "pychemqt-nrtl.csv"
TABLES = [*(DEFAULT_FOLDER.with_name("tables") / f"{name}.ipd" for name in ("nrtl", "uniquac", "wilson")), PYCHEMQT]
GOOD, BAD = 0.02, 0.08
CLEARLY_WORSE = 0.02  # more than before, and by half as much again


def spread(misses: list[float]) -> str:
    found = np.array(misses)
    shares = f"{(found <= 0.03).mean():.0%} within 3 %, {(found > BAD).mean():.1%} beyond 8 %"
    return f"{len(found)} pairs, median {np.median(found):.2%}, {shares}"


def band(pairs: Pairs) -> None:
    inside, misses = [], []
    for pair, measured in pairs.items():
        facts, own = SHIPPED.about(pair), []
        for series in measured:
            partial = series.partial_kPa(facts.estimate.ln_gamma)
            ln_P, y = np.log(partial.sum(axis=1)), partial[:, 0] / partial.sum(axis=1)
            ln_ratio = np.log(series.pure_kPa[:, 0] / series.pure_kPa[:, 1])
            along = facts.expected.along(
                BoilingCurve(series.x, series.x, series.temperature_K, ln_P, ln_ratio, y, None)
            )
            if along.pressure.is_known:
                own.append(np.abs(ln_P - np.log(series.pressure_kPa)))
                inside += (own[-1] <= BAND * along.pressure.uncertainties).tolist()
        misses += [np.mean([each.mean() for each in own])] if own else []
    print(f"The estimate: {spread(misses)}. Its 90 % band holds {np.mean(inside):.1%} of {len(inside)} measurements.")


def azeotropes(half: int) -> None:
    found = []
    with (MEASURED / "azeotropes.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            pair = pair_key(identity_of("", row["cas1"]), identity_of("", row["cas2"]))
            estimate = auditor.pair(row["cas1"], row["cas2"]).estimate if half_of(pair) == half else None
            if estimate and estimate["boiling"]:
                own = estimate["boiling"]["azeotropes"][:1]
                found += [(each["x"] - float(row["x1"]), each["temperature_K"] - float(row["T_K"])) for each in own]
                found += [] if own else [(np.nan, np.nan)]
    dx, dT = np.nanmedian(np.abs(found), axis=0)
    had = np.isfinite(found).all(axis=1).sum()
    print(f"Of {len(found)} azeotropes it has {had}, a median of {dx:.3f} in x and {dT:.1f} K off.")


def from_names(pairs: Pairs) -> None:
    for model in ("nrtl", "uniquac"):
        for is_told in (False, True):
            misses, lacking = [], 0
            for measured in pairs.values():
                conditions = [series.conditions if is_told else {} for series in measured]
                distinct = {str(each): each for each in conditions}
                studies = {
                    k: auditor.fit_pair(*measured[0].numbers, model=model, **each).study for k, each in distinct.items()
                }
                fits = [(studies[str(each)], series) for each, series in zip(conditions, measured, strict=True)]
                if all(study for study, _ in fits):
                    misses.append(np.mean([miss_of(study, study.sets[0], series) for study, series in fits]))
                else:
                    lacking += 1
            told = "for the data's conditions" if is_told else "with no conditions"
            print(f"{model} from two names, {told}: {spread(misses)}; {lacking} get no set.")


def rows_with_data(study: auditor.Study, pairs: Pairs) -> Iterator[tuple]:
    for parameters in study.sets:
        if (measured := pairs.get(key_of(study, parameters))) and not Mixture(study, parameters).lacking:
            yield parameters, measured


def slips(pairs: Pairs) -> None:
    study, flagged, counts = auditor.load(PYCHEMQT), Counter(), Counter()
    for parameters, measured in rows_with_data(study, pairs):
        (pair,) = parameters.pairs
        for slip in (lambda ij, ji: (ij, ji), *SLIPS.values()):
            ij, ji = slip(pair.ij, pair.ji)
            spoiled = replace(parameters, pairs=(replace(pair, ij=ij, ji=ji),))
            for series in measured[:2]:
                if not GOOD <= (miss := miss_of(study, spoiled, series)) <= BAD:
                    (result,) = auditor.audit(replace(study, sets=(spoiled,)), **series.conditions)
                    counts[miss > BAD] += 1
                    flagged[miss > BAD] += result.verdict != "consistent"
                    flagged["accused"] += miss < GOOD and result.verdict == "inconsistent"
    print("Flagged, of pychemqt's rows as they are and with slips:")
    for is_bad, what in ((True, "over 8 % off"), (False, "within 2 %")):
        print(f"  {flagged[is_bad] / counts[is_bad]:.1%} of {counts[is_bad]} {what}")
    print(f"  {flagged['accused']} of the latter as inconsistent")


def repairs(pairs: Pairs, listing: bool) -> None:
    counts = Counter()
    for table in TABLES:
        with TemporaryDirectory() as folder:
            auditor.repair(table, out := Path(folder, table.name))
            old, new = auditor.load(table), auditor.load(out)
        by_id = {each.id: each for each in new.sets}
        for parameters, measured in rows_with_data(old, pairs):
            before, after = (
                np.mean([miss_of(study, each, series) for series in measured])
                for study, each in ((old, parameters), (new, by_id[parameters.id]))
            )
            counts["rows with data"] += 1
            counts["replaced"] += before != after
            counts["clearly worse"] += after > max(before + CLEARLY_WORSE, 1.5 * before)
            counts["over 8 % off"] += before > BAD
            counts["of those, mended"] += before > BAD >= after
            if listing and (before != after or before > BAD):
                print(f"  {table.name} {measured[0].name}: {before:.1%} to {after:.1%}")
    print("Repair:", ", ".join(f"{name} {count}" for name, count in counts.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--half", type=int, choices=(0, 1), default=1)
    parser.add_argument("--list", action="store_true", help="the rows that were replaced, or should have been")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    pairs = {pair: measured for pair, measured in series_by_pair().items() if half_of(pair) == arguments.half}
    band(pairs)
    azeotropes(arguments.half)
    from_names(pairs)
    slips(pairs)
    repairs(pairs, arguments.list)


if __name__ == "__main__":
    main()
