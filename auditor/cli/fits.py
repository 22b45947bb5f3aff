"""Re-fits in words and as JSON, and the step that re-fits the sets that failed."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from auditor.checks.policy import Policy
from auditor.cli.findings import findings_in_words, readable
from auditor.cli.progress import progress_bar
from auditor.cli.run import Run
from auditor.cli.summary import verdict_in_words
from auditor.cli.terminal import bullets, counted, paragraph, plain, say, table
from auditor.cli.uses import uses_in_words
from auditor.store.audits import results_of
from auditor.store.database import Database
from auditor.store.refits import StoredFit, fits_replacing, sets_to_refit
from auditor.store.sets import StoredSet, sets_numbered
from auditor.store.support import support_phrase
from workers.fault import Fault

_MOST_IN_WORDS = 12


def refit_and_print(run: Run, database: Database, among: Sequence[StoredSet], policy: Policy, jobs: int | None) -> None:
    from workers.refitting import refit_stored_sets  # slow to import

    wanted = sets_to_refit(database, policy, [stored.number for stored in among])
    with progress_bar("Re-fitting", len(wanted)) as advance:
        for outcome in refit_stored_sets(database, wanted, policy, jobs):
            if isinstance(outcome, Fault):
                run.fail(outcome)
            advance()
    print_refits(run, database, among)


def print_refits(run: Run, database: Database, among: Sequence[StoredSet]) -> None:
    """The stored re-fits of those sets that failed their audit."""
    failed = {stored.number: stored for stored in among if stored.verdict != "consistent"}
    fits = fits_replacing(database, list(failed))
    new = {stored.number: stored for stored in sets_numbered(database, [f.new for f in fits.values() if f.new])}
    pairs = [(failed[number], fits[number]) for number in failed if number in fits]
    if run.as_json:
        run.fields["fits"] = [stored.fit | {"file": original.file} for original, stored in pairs]
        run.fields["refits"] = [
            _result(database, new[stored.new]) | {"replaces": {"file": original.file, "id": original.name}}
            for original, stored in pairs
            if stored.new
        ]
        return
    for original, stored in pairs if len(pairs) <= _MOST_IN_WORDS else ():
        say("", *fit_in_words(database, stored, original, new.get(stored.new or 0)))
    say("", f"Re-fits: {counted(len(new), 'new set')} for the {len(failed):,} that did not pass.")
    predicted = [
        str(stored.new)
        for _, stored in pairs
        if stored.new and any(each["rests_on"] == ["prediction"] for each in stored.fit.get("pairs", ()))
    ]
    if predicted:
        say(paragraph(f"On a prediction alone, in one pair or more: no. {', '.join(predicted)}."))
    if unmended := [
        str(original.number) for original, stored in pairs if not stored.new and len(pairs) > _MOST_IN_WORDS
    ]:
        say(paragraph(f"None was found for no. {', '.join(unmended)}. `auditor show` says why."))
    if new:
        say("`auditor export --set NUMBER --out FILE` writes one as a study file.")


def fit_in_words(
    database: Database, stored: StoredFit, original: StoredSet | None, new: StoredSet | None
) -> Iterator[str]:
    name = plain(f"Re-fit of set {original.name} ({original.file})" if original else f"New set {stored.fit['id']}")
    if new is None:
        yield from (f"{name}: no acceptable set was found.", paragraph(stored.fit["failure"], "  "))
        yield from offer_in_words(stored.fit)
        return
    yield f"{name}: {verdict_in_words(new)}, stored as no. {new.number}"
    if original is not None and original.audit_id:
        before = ", ".join(map(_deviation, _result(database, original)["deviations"]))
        grounds = support_phrase(original.support, original.tested_by)
        yield paragraph(f"As printed it was {original.verdict}{before and f' ({before})'}, {grounds}.", "  ")
    yield from estimates_in_words(stored.fit)
    result = _result(database, new)
    yield from (*uses_in_words(result), *findings_in_words(result))


def offer_in_words(fit: Mapping[str, Any]) -> Iterator[str]:
    """The set for the use at fault, where the original was kept for its other uses."""
    if not (offered := fit.get("offered")):
        return
    units = ("pressure_kPa", "kPa"), ("temperature_K", "K")
    made_for = " and ".join(f"{readable(offered[key])} {unit}" for key, unit in units if key in offered)
    yield f"  Offered{made_for and f' for {made_for}'}, in {offered.get('unit') or 'the same form'}:"
    keys = [key for key in ("i", "j", "ij", "ji", "alpha") if key in offered["pairs"][0]]
    yield from table([keys, *([readable(pair[key], "") for key in keys] for pair in offered["pairs"])], "    ")


def estimates_in_words(fit: Mapping[str, Any]) -> Iterator[str]:
    if _has_no_data(fit):
        values = [[each["i"], each["j"], each["name"], readable(each["value"])] for each in fit["estimates"]]
        yield from table([["i", "j", "", "value"], *values])
        yield from bullets("With no data of its own, it has no standard errors", fit["warnings"])
        return
    rows = [
        [
            *(each[key] for key in ("i", "j", "name")),
            readable(each["value"]),
            readable(each["standard_error"], ".2g"),
            "" if each["determined"] else "not determined",
        ]
        for each in fit["estimates"]
    ]
    yield from table([["i", "j", "", "value", "standard error", ""], *rows])
    yield from bullets("Warnings", fit["warnings"])


def _has_no_data(fit: Mapping[str, Any]) -> bool:
    return bool(fit.get("pairs")) and not any("data" in each["rests_on"] for each in fit["pairs"])


def _deviation(deviation: Mapping[str, Any]) -> str:
    measures = [f"{key} {value:.3g}" for key, value in deviation.items() if isinstance(value, float)]
    return ", ".join(measures) or "no deviation could be computed"


def _result(database: Database, stored: StoredSet) -> dict[str, Any]:
    result: dict[str, Any] = json.loads(next(results_of(database, [stored])))
    return result
