"""`auditor pair`."""

import textwrap
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from auditor.checks.phrases import kelvin, papers
from auditor.checks.policy import Policy, with_library
from auditor.checks.result import SUPPORTS, USE_WORDS, USES, VERDICTS
from auditor.cli.options import add_shared, policy_in_force
from auditor.cli.run import Run
from auditor.cli.summary import awaiting_audit, shown_for, verdict_table
from auditor.cli.terminal import counted, paragraph, plain, say, table_width, warn
from auditor.compounds.registry import identity_of
from auditor.errors import refusal
from auditor.literature.library import SHIPPED
from auditor.literature.observations import pair_key
from auditor.literature.summary import PairSummary, summary_of
from auditor.literature.wording import (
    CREDIT,
    estimate_in_words,
    fact_in_words,
    mixing_in_words,
    prediction_in_words,
    span_in_words,
)
from auditor.store.database import database_if_any
from auditor.store.details import is_up_to_date
from auditor.store.evidence import library_in, sets_with_pair
from auditor.store.sets import StoredSet
from auditor.store.uses import passed_over
from auditor.study.conditions import AS_FLAGS, check_asked


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("a", metavar="A", help="the name, CAS number or InChIKey of a compound")
    parser.add_argument("b", metavar="B", help="that of the other")
    parser.add_argument("--temperature", metavar="K", type=float, help="at which to say if they mix (else 298.15)")
    parser.add_argument("--pressure", metavar="KPA", type=float, help="at which the pair is to boil (else 101.325)")
    parser.add_argument("--use", choices=USES, help="order and show the stored sets by their verdict for this use")
    parser.add_argument(
        "--model", type=str.lower, choices=("nrtl", "uniquac", "wilson"), help="fit a set to what is known"
    )
    parser.add_argument("--out", metavar="FILE", type=Path, help="with --model: the .toml, .json or .ipd to write")
    add_shared(parser, "--json", "--policy", "--db")


def execute(
    run: Run,
    a: str,
    b: str,
    temperature: float | None,
    pressure: float | None,
    use: str | None,
    model: str | None,
    out: Path | None,
    policy_file: str | None,
    db: str | None,
) -> None:
    if (model is None) != (out is None):
        raise refusal("--model" if model else "--out", "A set needs a model and a file.", "Give --model and --out.")
    check_asked(None, pressure, AS_FLAGS)
    policy = policy_in_force(policy_file)
    with database_if_any(db) as database:
        library = library_in(database) if database else SHIPPED
        summary = summary_of(library, a, b, 298.15 if temperature is None else temperature, pressure_kPa=pressure)
        key = pair_key(identity_of(a), identity_of(b))
        with_pair = sets_with_pair(database, key) if database else []
        stored = sets_with_pair(database, key, use) if database and use else with_pair
    if db and not database:
        warn("That database has not been made, so only the shipped facts are used.")
    stored.sort(key=_best_first)
    run.fields |= summary.to_dict() | {"stored_sets": [_as_fields(each, policy) for each in stored]}
    older = sum(each.audit_id is not None and each.tested_by is None for each in with_pair)
    run.fields |= {"use": use, "without_uses": older} if use else {}
    if model and out:
        from auditor.cli.pair_fit import write_set_for_pair  # slow to import

        if not run.as_json:
            say(*map(paragraph, [next(_lines(summary)), *summary.notes]))
        write_set_for_pair(run, (a, b), model, out, temperature, pressure, with_library(policy, library))
    if run.as_json or model:
        return
    for line in _lines(summary):
        say(textwrap.fill(plain(line), table_width(), subsequent_indent="      ", break_on_hyphens=False))
    if audited := [each for each in stored if each.verdict]:
        say(
            "",
            "Stored sets with this pair, the best first:",
            *verdict_table(audited),
            *([shown_for(use)] if use else ()),
        )
    elif database and not with_pair:
        say("", plain(f"No set in {database.name} has this pair."))
    if use and older:
        say("", passed_over(older))
    if use and (others := sum(each.audit_id is not None for each in with_pair) - older - len(stored)):
        say("", f"Not judged for {USE_WORDS[use]}: {counted(others, 'set')} with this pair.")
    if awaiting := sum(not is_up_to_date(each, policy) for each in with_pair):
        say("", awaiting_audit(awaiting))


def _best_first(stored: StoredSet) -> tuple[int, int]:
    return (*VERDICTS, None).index(stored.verdict), (*SUPPORTS, None).index(stored.support)


def _as_fields(stored: StoredSet, policy: Policy) -> dict[str, Any]:
    same = {key: getattr(stored, key) for key in ("number", "file", "model", "system", "verdict", "support")}
    return same | {"id": stored.name, "up_to_date": is_up_to_date(stored, policy)}


def _lines(summary: PairSummary) -> Iterator[str]:
    yield f"{' + '.join(summary.components)} at {kelvin(summary.temperature_K)}: {mixing_in_words(summary)}."
    yield from summary.notes
    yield from ("", *estimate_in_words(summary)) if summary.estimate else ()
    yield from ("", "Measured:") if summary.facts else ()
    for fact in summary.facts:
        against = f"; but see {papers(fact.dissenting)}" if fact.dissenting else ""
        sources = f"{fact.standing}: {papers(fact.sources)}{against}"
        yield f"  {span_in_words(fact)}: {fact_in_words(fact, summary)} ({sources})"
    yield from ("", prediction_in_words(summary)) if summary.prediction else ()
    yield from ("", CREDIT) if summary.facts else ()
