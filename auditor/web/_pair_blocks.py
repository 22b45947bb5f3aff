"""The content of a pair's page."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks import phrases as words
from auditor.checks.literature.ranking import miss_for
from auditor.checks.literature.wording import band_in_words
from auditor.checks.policy import Limits
from auditor.checks.result import USE_WORDS, Comparison, Use
from auditor.literature.expected import pressures_of
from auditor.literature.facts import NEAR_K
from auditor.literature.summary import PairSummary
from auditor.literature.wording import (
    CREDIT,
    estimate_in_words,
    fact_in_words,
    mixing_in_words,
    prediction_in_words,
    span_in_words,
)
from auditor.models.catalogue import MODELS
from auditor.web._pair import RankedSet, StoredPair
from auditor.web._tables import set_table
from reports.blocks import Alert, Block, Column, Heading, Inline, Link, Listing, Paragraph, Remarks, Table
from reports.figures.marks import Mark
from reports.literature.boiling import BoilingView, boiling_figure
from reports.literature.estimate import PairEstimate
from reports.literature.figure import MOST_CURVES, Curve, PairView, facts_figure
from reports.literature.record import expected_cells, quantity_in_brief, shown_value
from reports.literature.sources import STANDING_NOTE, STANDINGS, References
from reports.support import SUPPORT_COLUMN, TESTED_AGAINST, TESTED_BY_COLUMN, tests_in_brief, verdict_badge
from reports.typography import NOTHING, counted, degrees, file_name, kelvin, number, system
from reports.uses.tables import badge_of, miss_in_brief

_MOST_UNRANKED = 500


def pair_blocks(pair: StoredPair) -> Iterator[Block]:
    summary, references = pair.summary, References()
    yield Paragraph(f"At {kelvin(summary.temperature_K)}: {mixing_in_words(summary)}.")
    yield from map(Paragraph, summary.notes)
    yield Heading(2, "The stored sets")
    if pair.ranked:
        yield from _ranking_for_use(pair) if pair.use else _ranking(pair)
    elif not pair.unranked:
        yield Paragraph("No stored set holds this pair.")
    yield from _unranked(pair)
    if shown := [*_estimate(summary), *_boiling(pair), *_figure(pair)]:
        yield from (Heading(2, "The best estimate"), *shown)
    if not pair.use and any(one.score.comparisons for one in pair.ranked):
        yield _values(pair.ranked[:MOST_CURVES], summary, references)
    yield Heading(2, "What is known")
    if summary.facts:
        yield _facts(summary, references)
    yield from references.in_full()
    yield Paragraph(prediction_in_words(summary))
    if summary.facts or pair.facts.fitted:
        yield Paragraph(CREDIT, quiet=True)


def _ranking_for_use(pair: StoredPair) -> Iterator[Block]:
    judged = [(one, one.use) for one in pair.ranked if one.use]
    use = judged[0][1]
    where = words.pressure(use.pressure_kPa) if use.pressure_kPa else kelvin(pair.summary.temperature_K)
    yield Paragraph(pair.rule)
    if not any(each.comparisons for _, each in judged):
        yield Paragraph("There is no value to compare here, so beyond the verdicts this order says little.")
    columns = [Column("Rank", True), Column("For this use"), *map(Column, ("Set", "Model and system", "Its audit"))]
    columns += [TESTED_BY_COLUMN, Column("Off the best estimate"), Column("Mean miss", True), Column("Why")]
    note = (
        "This pair of each set is judged here by itself, without the set's data; “Its audit” is the verdict on the "
        "whole set, under its own conditions. The mean miss is 1 at the limit of agreement. A row of ChemSep's "
        "tables is held to an estimate made without those tables, so its miss is not quite like the others."
    )
    caption = f"{counted(len(judged), 'set')} for {USE_WORDS[use.use]} at {where}, the best first"
    yield Table(caption, columns, [_row_for_use(*each) for each in judged], note)


def _row_for_use(one: RankedSet, use: Use) -> list[Inline]:
    stored = one.stored
    return [
        str(one.rank),
        badge_of(use),
        Link(f"{stored.name} (no.\u00a0{stored.number})", f"/sets/{stored.number}"),
        f"{MODELS[stored.model].label} for {stored.system}",
        verdict_badge(str(stored.verdict), stored.support),
        tests_in_brief(use.tested_by),
        miss_in_brief(use),
        number(miss_for(use), 3),
        "; ".join(use.reasons),
    ]


def _ranking(pair: StoredPair) -> Iterator[Block]:
    temperature_K = pair.summary.temperature_K
    yield Paragraph(pair.rule)
    made = [each for one in pair.ranked for each in one.score.comparisons]
    if not any(each.sources and each.kind != "mixing" and each.limit is None for each in made):
        rest = "rests on the best estimate" if any(each.kind != "mixing" for each in made) else "says little"
        advice = " Ask for a temperature at which the facts below were measured." * any(
            fact.kind in ("gamma_inf", "solubility", "excess_gibbs", "azeotrope") for fact in pair.summary.facts
        )
        yield Paragraph(
            f"No value that tests a set was measured within {NEAR_K:g} K of {kelvin(temperature_K)}, so beyond the "
            f"verdicts and miscibility this order {rest}.{advice}"
        )
    titles = ("Set", "Model and system", "File", "Meant for (K)")
    misses = (Column(title, True) for title in ("Facts missed", "Mean miss", "Off the estimate"))
    columns = [Column("Rank", True), Column("Verdict"), SUPPORT_COLUMN, *map(Column, titles), *misses]
    note = (
        "The verdict is that of the set's audit: on all of its pairs, at its own temperatures. The misses are of this "
        "pair at this temperature. A miss is 0 within the range of the papers and 1 at the limit of agreement; the "
        "last column is the miss of the best estimate, where nothing was measured. hE does not count, and a "
        "set that lacks a measured gap misses its solubilities too."
    )
    rows = [_row(one, temperature_K) for one in pair.ranked]
    yield Table(f"{counted(len(rows), 'set')} at {kelvin(temperature_K)}, the best first", columns, rows, note)


def _row(one: RankedSet, temperature_K: float) -> list[Inline]:
    stored, score = one.stored, one.score
    meant_for: Inline = "not stated"
    if span := score.meant_for_K:
        text = " to ".join(dict.fromkeys(map(degrees, span)))
        meant_for = text if span[0] - NEAR_K <= temperature_K <= span[1] + NEAR_K else Alert(f"{text} (not this)")
    missed = f"{score.missed} of {score.facts}" if score.facts else NOTHING
    return [
        str(one.rank),
        verdict_badge(str(stored.verdict), stored.support),
        TESTED_AGAINST[stored.support],
        Link(f"{stored.name} (no.\u00a0{stored.number})", f"/sets/{stored.number}"),
        f"{MODELS[stored.model].label} for {stored.system}",
        Link(file_name(stored.file), f"/studies/{stored.source_id}"),
        meant_for,
        Alert("overflows") if not score.is_evaluable else Alert(missed) if score.missed else missed,
        *(number(miss, 3) for miss in (score.mean_miss, score.mean_predicted_miss)),
    ]


def _label(one: RankedSet) -> str:
    return f"{MODELS[one.stored.model].label}, no. {one.stored.number}"


def _estimate(summary: PairSummary) -> Iterator[Block]:
    if lines := estimate_in_words(summary)[1:]:
        yield Remarks("With its 90 % band", [f"{line.strip()[0].upper()}{line.strip()[1:]}." for line in lines])


def _curves(pair: StoredPair) -> list[Curve]:
    return [Curve(f"rank {one.rank}: {_label(one)}", one.mixture, one.score.names) for one in pair.ranked[:MOST_CURVES]]


def _boiling(pair: StoredPair) -> Iterator[Block]:
    (a, b), facts, is_reversed = pair.summary.components, pair.facts, pair.keys != pair.facts.pair
    if not (pair.ranked or facts.predictions or facts.observations or facts.fitted):
        return
    if facts.antoine is None:
        yield Paragraph("There is no T-x-y figure, as a vapour pressure is not on record.", quiet=True)
    elif not pressures_of(facts.antoine).boiling_K(1e3 * pair.pressure_kPa).min() >= Limits().coldest_boiling_K:
        yield Paragraph("There is no T-x-y figure, as one of the two is a gas at this pressure.", quiet=True)
    else:
        antoine, estimate = facts.antoine[:: -1 if is_reversed else 1], PairEstimate(facts, is_reversed)
        kPa, temperature_K = pair.pressure_kPa, pair.summary.temperature_K
        yield boiling_figure(BoilingView((a, b), antoine, kPa, temperature_K, _curves(pair), estimate))


def _figure(pair: StoredPair) -> Iterator[Block]:
    facts, temperature_K, drawn = pair.facts, pair.summary.temperature_K, pair.ranked[:MOST_CURVES]
    is_reversed = pair.keys != facts.pair
    marks = [
        Mark(
            fact.kind,
            fact.solute ^ (is_reversed and fact.kind != "excess_gibbs"),
            fact.temperature_K,
            fact.value,
            fact.standing,
        )
        for fact in (*facts.near(temperature_K, temperature_K), *facts.listed)
        if fact.kind in ("gamma_inf", "solubility", "excess_gibbs")
    ]
    marks += [
        Mark("mixing", 0, each, fact.mixing, fact.standing)
        for each in (temperature_K, *facts.mixing_temperatures)
        if (fact := facts.mixing_at(each)) and (fact.sources or each == temperature_K)
    ]
    if drawn or facts.prediction or any(mark.kind != "mixing" for mark in marks):
        a, b = pair.summary.components
        estimate = PairEstimate(facts, is_reversed)
        view = PairView((a, b), _curves(pair), marks, temperature_K, (temperature_K,) * 2, estimate)
        yield facts_figure(view, "the temperature asked for")
    if rest := len(pair.ranked) - len(drawn):
        text = f"The best {len(drawn)} sets are drawn, and the other {rest:,} are not."
        yield Paragraph(f"{text} Each set's own page has its figures.", quiet=True)


def _values(best: Sequence[RankedSet], summary: PairSummary, references: References) -> Table:
    rows: dict[tuple[object, ...], dict[int, Comparison]] = {}
    for k, one in enumerate(best):
        for each in (_as_asked(each, one, summary.components) for each in one.score.comparisons):
            rows.setdefault((each.kind, each.solute, each.temperature_K, each.expected is None), {})[k] = each
    cells: list[list[Inline]] = []
    for by_set in rows.values():
        fact = next(iter(by_set.values()))
        cells.append(
            [
                quantity_in_brief(fact.kind, fact.solute),
                degrees(fact.temperature_K),
                *(expected_cells(fact) if fact.limit is None else (NOTHING, band_in_words(fact))),
                *(_value(by_set.get(k), fact.kind) for k in range(len(best))),
                references.cite(fact.sources, fact.dissenting),
            ]
        )
    titles = ("Quantity", "T (K)", "Measured", "Estimated", *map(_label, best), "Sources")
    return Table("The numbers behind the ranking", [Column(title) for title in titles], cells)


def _value(one: Comparison | None, kind: str) -> Inline:
    if one is None:
        return "no gap" if kind == "solubility" else NOTHING
    text = shown_value(one, one.calculated)
    return Alert(f"{text} (miss)") if one.agrees is False else text


def _as_asked(each: Comparison, one: RankedSet, asked: Sequence[str]) -> Comparison:
    """With the names and the order of the page, in place of the set's."""
    names = one.score.names
    if each.kind == "azeotrope" and each.components[0] != names[0]:
        expected, calculated = (1.0 - x if isinstance(x, float) else x for x in (each.expected, each.calculated))
        each = replace(each, expected=expected, calculated=calculated)
    return replace(each, components=list(asked), solute=asked[names.index(each.solute)] if each.solute else None)


def _unranked(pair: StoredPair) -> Iterator[Block]:
    if pair.unranked:
        for reason, count in Counter(reason for _, reason in pair.unranked).items():
            yield Paragraph(f"Not ranked: {counted(count, 'set')}. {reason}")
        listed = [stored for stored, _ in pair.unranked[:_MOST_UNRANKED]]
        cut = f": the first {len(listed)}; the JSON has them all" * (len(listed) < len(pair.unranked))
        yield Listing(set_table(f"Sets that are not ranked{cut}", listed, {}))


def _facts(summary: PairSummary, references: References) -> Table:
    rows: list[list[Inline]] = [
        [
            fact_in_words(fact, summary),
            span_in_words(fact),
            STANDINGS[fact.standing],
            references.cite(fact.sources, fact.dissenting),
        ]
        for fact in summary.facts
    ]
    columns = [Column("Fact", prose=True), Column("Measured at"), Column("Standing"), Column("Sources")]
    return Table(f"What was measured of {system(summary.components)}", columns, rows, STANDING_NOTE)
