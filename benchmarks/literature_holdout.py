"""Sets fitted to half of an archive's papers, judged by the facts of the other half: as fitted, and spoiled.

The facts of each paper are derived from it alone, so hiding half of the shipped ones is deriving from the rest.
A good set is a consistent NRTL fit to the vapour-liquid data or the tie-lines of one pair, with its data taken away.
The pairs are halved too: the limits were set on half 0, and half 1 is the one to report.
"""

import argparse
import copy
import json
import logging
import math
import statistics
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from multiprocessing import Pool
from pathlib import Path
from typing import Any

from _corpus import half_of
from _measured import SLIPS
from _solvent_chart import chart

import auditor
from auditor.checks.policy import with_library
from auditor.formats.archive import Member, thermoml_members
from auditor.formats.thermoml.paper import parse_paper
from auditor.formats.thermoml.studies import read_paper
from auditor.literature.library import SHIPPED, Library, shipped_about, shipped_pairs
from auditor.literature.observations import identity, pair_key
from auditor.study.validation.build import build_study

Document = dict[str, Any]
_FIVEFOLD = math.log(5.0)


def fitted_to(member: Member) -> list[Document]:
    """Studies of one set each, with no data, and with the temperatures of the data that it was fitted to."""
    logging.disable(logging.WARNING)
    study, found = read_paper(parse_paper(member.data, member.name), member.name).study, []
    binaries = (
        [each for each in study.datasets if len(each.components) == 2 and each.kind in ("vle", "lle")] if study else []
    )
    for dataset in list({frozenset(each.components): each for each in binaries}.values())[:2]:
        try:
            refit = auditor.refit(
                study, model="nrtl", datasets=[dataset.id], temperature_dependent=False, literature=False
            )
        except auditor.InputError:
            continue
        if [each.verdict for each in refit] == ["consistent"]:
            kelvins, (fitted,) = [point.temperature_K for point in dataset.points], refit.study.document["sets"]
            parameters = {
                key: fitted[key] for key in ("id", "model", "components", "form", "unit", "pairs") if key in fitted
            }
            parameters["temperature_K"] = [min(kelvins), max(kelvins)] if len(set(kelvins)) > 1 else kelvins[0]
            components = [{"name": name, "inchikey": identity(study.component(name))} for name in dataset.components]
            found.append(
                {"format": 1, "title": f"{study.doi} {dataset.kind}", "components": components, "sets": [parameters]}
            )
    return found


def good_sets(archive: Path, kept: Path) -> list[Document]:
    if not kept.exists():
        wanted = {
            each.source.rpartition("/")[2]
            for pair in shipped_pairs()
            for each in shipped_about(pair)
            if each.kind in ("excess_gibbs", "solubility") and half_of(each.source)
        }
        members = (each for each in thermoml_members(archive) if Path(each.name).stem.lower() in wanted)
        with Pool() as pool:
            kept.write_text(json.dumps([each for found in pool.imap(fitted_to, members) for each in found]))
    return [each for each in json.loads(kept.read_text()) if half_of(each["title"].split()[0].lower())]


def spoiled(document: Document) -> Iterator[tuple[str, Document]]:
    for name, slip in SLIPS.items():
        other = copy.deepcopy(document)
        (pair,) = other["sets"][0]["pairs"]
        pair["ij"], pair["ji"] = slip(pair["ij"], pair["ji"])
        yield name, other


def audited(document: Document, policy: auditor.Policy) -> auditor.SetAudit:
    return auditor.audit(build_study(document, document["title"]), policy=policy)[0]


def is_off_fivefold(good: auditor.SetAudit, other: auditor.SetAudit) -> bool:
    """In either activity coefficient at infinite dilution, at the lowest temperature."""
    values = zip(good.binaries[0].ln_gamma_inf, other.binaries[0].ln_gamma_inf, strict=True) if other.binaries else ()
    return not other.binaries or any(wrong is None or abs(wrong - right) >= _FIVEFOLD for right, wrong in values)


def judge(documents: list[Document], listing: bool) -> None:
    papers = (each for pair in shipped_pairs() for each in shipped_about(pair) if "compiled" not in each.details)
    hidden = {each.source for each in papers if half_of(each.source)}
    policy, alone = with_library(auditor.Policy(), Library(hidden=hidden)), auditor.Policy(literature=False)
    good, off, caught, caught_alone, by_literature, for_own_use = Counter(), Counter(), Counter(), 0, 0, 0
    for document in documents:
        result = audited(document, policy)
        good[result.verdict, result.support] += 1
        faults = [each for each in result.findings if each.severity != "note"]
        is_faulted = any(each.evidence.get("standing") for each in faults)
        own_use = "liquid_liquid" if document["title"].endswith("lle") else "distillation"
        by_literature += is_faulted
        for_own_use += is_faulted and any(each.use == own_use and each.reasons for each in result.uses)
        if listing and faults:
            print(
                f"  {result.verdict} {result.support} {document['title']} {faults[0].code}: {faults[0].message[:330]}"
            )
        for slip, other in spoiled(document):
            if is_off_fivefold(result, wrong := audited(other, policy)):
                for key in ("all", f"support {result.support}", slip):
                    off[key] += 1
                    caught[key] += wrong.verdict != "consistent"
                caught_alone += audited(other, alone).verdict != "consistent"
    flagged = sum(count for (verdict, _), count in good.items() if verdict != "consistent")
    print(f"Good sets: {len(documents)}, flagged {flagged / len(documents):.1%}: {dict(sorted(good.items()))}")
    print(f"  by the evidence: {by_literature / len(documents):.1%}; the rest are flagged without them too")
    print(f"  and so for the use that they were fitted for: {for_own_use / len(documents):.1%}")
    print(f"Off fivefold and caught without the literature: {caught_alone / off['all']:.1%}. With it:")
    for key, count in off.items():
        print(f"  {key}: {caught[key] / count:.1%} of {count}")


def between_papers(half: int) -> None:
    """What the limits were set from."""
    differences: dict[str, list[float]] = {}
    for pair in (pair for pair in shipped_pairs() if half_of(pair) == half):
        for fact in SHIPPED.about(pair).listed:
            papers = [each for each in (*fact.agreeing, *fact.dissenting) if each.kind == fact.kind != "no_azeotrope"]
            values = [each.at(fact.temperature_K) for each in papers]
            if found := [abs(one - other) for one, other in combinations(values, 2)]:
                differences.setdefault(fact.kind, []).append(statistics.median(found))
    for kind, found in sorted(differences.items()):
        cuts = statistics.quantiles(found, n=20)
        print(f"Papers on {kind} differ by: median {cuts[9]:.3g}, 90 % under {cuts[17]:.3g}, 95 % under {cuts[18]:.3g}")


def against_the_chart() -> None:
    counts = Counter()
    for pair, mixing in chart().items():
        known = auditor.pair(*pair)
        counts[str(known.standing), known.mixing == mixing] += 1
        if known.mixing not in (None, mixing):
            print(f"  {' + '.join(pair)}: the chart says {mixing}; {known.standing} {known.mixing}")
    print(f"Against the solvent chart, by standing and agreement: {dict(sorted(counts.items()))}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path)
    parser.add_argument("--fits", type=Path, default=Path("holdout-fits.json"), help="kept there for the next run")
    parser.add_argument("--half", type=int, choices=(0, 1), default=1)
    parser.add_argument("--list", action="store_true", help="the good sets that are flagged")
    arguments = parser.parse_args()
    documents = good_sets(arguments.archive, arguments.fits)
    keys = [pair_key(*(each["inchikey"] for each in document["components"])) for document in documents]
    judge([each for each, key in zip(documents, keys, strict=True) if half_of(key) == arguments.half], arguments.list)
    between_papers(arguments.half)
    against_the_chart()


if __name__ == "__main__":
    main()
