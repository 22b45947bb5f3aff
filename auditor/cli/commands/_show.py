"""`auditor show`."""

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from auditor.checks.policy import CHECKS_VERSION, Policy
from auditor.checks.result import Comparison
from auditor.cli.choosing import one_set_called
from auditor.cli.findings import findings_in_words, readable
from auditor.cli.fits import estimates_in_words, offer_in_words
from auditor.cli.options import add_shared, policy_in_force
from auditor.cli.run import Run
from auditor.cli.summary import verdict_in_words
from auditor.cli.terminal import coloured, paragraph, plain, say, table
from auditor.cli.uses import uses_in_words
from auditor.store.database import open_database
from auditor.store.details import details_of, is_up_to_date
from auditor.store.sets import PastAudit, StoredSet
from auditor.store.support import support_phrase

_MOST_COMPARISONS = 12


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("which", metavar="SET", help="the number that `list` prints, or a set's id")
    add_shared(parser, "--json", "--policy", "--db")


def execute(run: Run, which: str, policy_file: str | None, db: str | None) -> None:
    policy = policy_in_force(policy_file)
    with open_database(db, only_reading=True) as database:
        stored = one_set_called(database, which)
        details = details_of(database, stored)
    study, fitted, replaced, results, history, without_literature = details[1:]
    if run.as_json:
        run.write_sets(results)
        run.fields.update(details.as_fields(policy))
        return
    say(*_heading(stored, study, policy, without_literature), "")
    for result in results:
        audit = json.loads(result)
        if audit.get("uses"):
            say("Uses", *uses_in_words(audit), "")
        say("Findings", *findings_in_words(audit, with_evidence=True), "")
        of_uses = (each for use in audit.get("uses", ()) for each in use["comparisons"])
        compared = [*audit.get("literature", ())]
        if compared := [*(each for each in of_uses if each not in compared), *compared]:
            say("Beside the literature", *_comparisons(compared), "")
    say(*_parameters(study["sets"][0]))
    if fitted:
        say("", "Fitted by auditor" + (f" to replace no. {stored.replaces}" if stored.replaces else ""))
        say(*estimates_in_words(fitted.fit))
    if replaced:
        say(
            "",
            paragraph(
                f"Its re-fit is no. {replaced.new}." if replaced.new else f"No re-fit: {replaced.fit['failure']}"
            ),
            *offer_in_words(replaced.fit),
        )
    if history:
        say("", "History", *_history(stored, history, without_literature))


def _heading(stored: StoredSet, study: dict[str, Any], policy: Policy, without_literature: set[str]) -> Iterator[str]:
    verdict = verdict_in_words(stored) if stored.verdict else "not audited yet"
    yield f"Set {plain(stored.name)} (no. {stored.number}): {verdict}"
    yield paragraph(f"{stored.model}, {stored.system}", "  ")
    yield from (paragraph(study[key], "  ") for key in ("title", "citation", "doi") if study.get(key))
    yield f"  {plain(stored.file)}, revision {stored.revision} (study {stored.source_id})"
    if not stored.is_current:
        yield "  Another revision of this study has replaced this one, or the study is withdrawn."
    elif not stored.audit_id:
        yield "  Run `auditor recheck` to audit it."
    elif stored.policy_hash in without_literature and policy.literature:
        yield "  This audit was made without the literature. Run `auditor recheck` to use it."
    elif (stored.policy_hash, stored.checks_version) != (policy.digest, CHECKS_VERSION):
        yield "  This audit was made with another policy or other checks. Run `auditor recheck`."
    elif not is_up_to_date(stored, policy):
        yield "  Evidence on its pairs has been added or removed since this audit. Run `auditor recheck`."


def _comparisons(made: list[dict[str, Any]]) -> Iterator[str]:
    """Disagreements first."""
    from auditor.checks.literature.wording import quantity, value_in_words  # these are slow to import
    from auditor.checks.phrases import kelvin, papers, pressure

    compared = sorted((Comparison(**each) for each in made), key=lambda each: each.agrees is not False)
    for each in compared[:_MOST_COMPARISONS]:
        outcome = {True: "agrees", False: "differs", None: "papers disagree"}[each.agrees]
        calculated, expected = (value_in_words(each, value) for value in (each.calculated, each.expected))
        origin = f"{each.standing}: {papers(each.sources)}" if each.sources else "a prediction, not a measurement"
        where = kelvin(each.temperature_K) + ("" if each.at_own_temperature else ", not a temperature of the set")
        where = pressure(each.pressure_kPa) if each.pressure_kPa else where
        yield paragraph(f"{outcome}: {quantity(each)} at {where}: {calculated} against {expected} ({origin})", "  - ")
    if len(compared) > _MOST_COMPARISONS:
        yield f"  --json gives all {len(compared)}."


def _parameters(printed: dict[str, Any]) -> Iterator[str]:
    yield "Parameters as printed"
    for key, value in printed.items():
        if key not in ("id", "model", "components", "pairs"):
            yield paragraph(f"{key}: {readable(value, '')}", "  ", "    ")
    pairs = printed["pairs"]
    keys = [
        key
        for key in ("i", "j", "ij", "ji", "alpha", "k_solvent", "k_ij", "k_ji")
        if any(key in pair for pair in pairs)
    ]
    yield from table([keys, *([readable(pair.get(key, ""), "") for key in keys] for pair in pairs)])


def _history(stored: StoredSet, history: list[PastAudit], without_literature: set[str]) -> Iterator[str]:
    defaults = Policy().digest, Policy(literature=False).digest
    for past in history:
        policy = "default policy" if past.policy_hash in defaults else f"policy {past.policy_hash[:8]}"
        policy += " without the literature" if past.policy_hash in without_literature else ""
        terms = [
            f"revision {past.revision} (no. {past.number})",
            policy,
            f"checks version {past.checks_version}",
        ]
        if past.asked_for:
            terms.append(f"at {past.asked_for}")
        if past.added_evidence:
            terms.append(f"with the evidence of {', '.join(past.added_evidence)}")
        shown = " (shown above)" if (past.number, past.audit_id) == (stored.number, stored.audit_id) else ""
        support = support_phrase(past.support, ", ".join(past.tested_by))
        yield f"  {past.audited_at:%Y-%m-%d %H:%M} UTC: {coloured(past.verdict)}, {support}{shown}"
        yield paragraph("; ".join(filter(None, [", ".join(terms), past.reasons])), "    ")
