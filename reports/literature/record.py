"""What an audit compared with the literature, as a report shows it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from auditor.checks import phrases as words
from auditor.checks.literature.wording import band_in_words, value_in_words
from auditor.checks.result import Comparison
from auditor.literature.observations import identity, pair_key
from auditor.literature.prediction import PREDICTION, predictions_for
from auditor.literature.wording import CREDIT
from reports.blocks import Alert, Block, Column, Inline, Paragraph, Table
from reports.entry import ReportEntry
from reports.figures.marks import marks_of
from reports.literature.estimate import estimate_for
from reports.literature.figure import Curve, PairView, facts_figure
from reports.literature.sources import STANDING_NOTE, STANDINGS, References
from reports.selection import binaries_by_pair, grouped
from reports.tables import TEMPERATURE_COLUMN
from reports.topic import Topic
from reports.typography import MINUS, NOTHING, counted, degrees, kelvin, system
from reports.uses.tables import size_in_words

MOST_PAIRS = 3
_DRAWN_KINDS = ("gamma_inf", "excess_gibbs", "solubility")


def quantity_in_brief(kind: str, solute: str | None) -> str:
    return {
        "mixing": "miscibility",
        "gamma_inf": f"\N{GREEK SMALL LETTER GAMMA}∞ of {solute}",
        "solubility": f"solubility (x) of {solute}",
        "excess_gibbs": "equimolar gE/RT",
        "excess_enthalpy": "equimolar hE",
    }.get(kind, kind.replace("_", " "))


def shown_value(one: Comparison, value: float | str | None) -> str:
    text = value_in_words(one, value)
    return MINUS + text[1:] if text.startswith("-") else text


def expected_cells(one: Comparison) -> tuple[str, str]:
    """Under "Measured" and under "Predicted", so that one is never read as the other."""
    if one.standing == "predicted":
        return NOTHING, shown_value(one, one.expected)
    # Such a paper may have stopped short of where a set has its azeotrope.
    is_absent = one.kind == "azeotrope" and one.expected is None
    return "none in the x measured" if is_absent else shown_value(one, one.expected), NOTHING


def comparisons_by_pair(entry: ReportEntry) -> dict[tuple[str, str], list[Comparison]]:
    return _by_pair(entry.audit.literature)


def _by_pair(made: Iterable[Comparison]) -> dict[tuple[str, str], list[Comparison]]:
    return grouped(made, lambda one: (one.components[0], one.components[1]))


def _with_the_estimate(entry: ReportEntry) -> list[Comparison]:
    """A set with data answers for those, so only what counts against it is worth the room."""
    uses = [use for use in entry.audit.uses if entry.audit.support != "data" or use.counts or use.reasons]
    return [one for use in uses for one in use.comparisons]


def drawn_by_pair(entry: ReportEntry) -> dict[tuple[str, str], list[Comparison]]:
    """With the facts, and with the estimate where this figure shows that."""
    of_values = (one for one in _with_the_estimate(entry) if one.kind in _DRAWN_KINDS)
    return _by_pair([*entry.audit.literature, *(of_values if entry.audit.support != "data" else ())])


def pairs_worth_drawing(entry: ReportEntry) -> list[tuple[str, str]]:
    """Those that fail first. Beside a set's own data, a prediction that agrees is not worth a figure."""
    pairs = {
        pair: any(one.agrees is False for one in made)
        for pair, made in drawn_by_pair(entry).items()
        if entry.audit.support != "data"
        or any(one.agrees is False or (one.sources and one.kind in _DRAWN_KINDS) for one in made)
    }
    return sorted(pairs, key=lambda pair: not pairs[pair])


def _figures(entry: ReportEntry) -> Iterator[Block]:
    pairs, made = pairs_worth_drawing(entry), drawn_by_pair(entry)
    for pair in pairs[:MOST_PAIRS]:
        yield facts_figure(view_of(entry, pair, made[pair]), "where the set was audited")
    if rest := len(pairs[MOST_PAIRS:]):
        yield Paragraph(f"The comparisons of {counted(rest, 'more pair')} are in the tables, but not drawn.", True)


def view_of(entry: ReportEntry, pair: tuple[str, str], made: Sequence[Comparison]) -> PairView:
    own = [binary.temperature_K for binary in binaries_by_pair(entry.audit)[pair]]
    telling = min(
        made,
        key=lambda one: (
            not one.at_own_temperature,
            one.kind not in _DRAWN_KINDS,
            one.agrees is not False and not entry.beside,  # a set and its re-fit show one temperature
            not one.sources,
        ),
    )
    one, other = (identity(entry.study.component(name)) for name in pair)
    is_predicted = not entry.audit.uses and any(each.standing == "predicted" for each in made)
    return PairView(
        pair,
        [Curve("this set", entry.mixture, pair)],
        marks_of(entry.audit, pair),
        min(max(telling.temperature_K, own[0]), own[-1]),
        (own[0], own[-1]),
        estimate_for(entry, pair),
        next(iter(predictions_for(pair_key(one, other))), None) if is_predicted else None,
        one > other,
    )


def _tables(entry: ReportEntry) -> Iterator[Block]:
    references, pairs = References(), comparisons_by_pair(entry)
    for pair, made in _by_pair(_with_the_estimate(entry)).items():
        yield _estimate_table(pair, made, references)
    titles = ("This set", "Measured", "Predicted", "Agrees", "Standing")
    columns = [Column("Quantity"), TEMPERATURE_COLUMN, *map(Column, titles), Column("Sources")]
    for pair, compared in pairs.items():
        # The table above has the predicted values.
        if not (made := [one for one in compared if one.limit is None]):
            continue
        rows: list[list[Inline]] = []
        for (kind, solute), alike in grouped(made, lambda one: (one.kind, one.solute)).items():
            runs = groupby(sorted(alike, key=lambda one: one.temperature_K), _outcome)
            for k, (_, run) in enumerate(runs):
                rows.append(["" if k else quantity_in_brief(kind, solute), *_cells(list(run), references)])
        yield Table(f"{system(pair)}: each fact that this audit compared", columns, rows, _note(made))
    if cited := references.in_full():
        yield from cited
        yield Paragraph(CREDIT, quiet=True)


def _estimate_table(pair: tuple[str, str], made: Sequence[Comparison], references: References) -> Table:
    rows: list[list[Inline]] = []
    for (kind, solute), alike in grouped(made, lambda one: (one.kind, one.solute)).items():
        for k, one in enumerate(alike):
            where = words.pressure(one.pressure_kPa) if one.pressure_kPa else kelvin(one.temperature_K)
            has_size = one.limit is not None and kind != "azeotrope"
            sizes = [size_in_words(kind, each or 0.0) if has_size else NOTHING for each in (one.miss, one.limit)]
            rows.append(
                [
                    "" if k else quantity_in_brief(kind, solute),
                    where + (f", x = {one.x:g}" if one.x is not None else ""),
                    shown_value(one, one.calculated),
                    band_in_words(one),
                    *sizes,
                    "yes" if one.agrees else Alert("no") if one.at_own_temperature else "no",
                    references.cite(one.sources) if one.sources else "prediction",
                ]
            )
    columns = [*map(Column, ("Quantity", "At", "This set", "Best estimate")), Column("Miss", True)]
    columns += [Column("Allowed", True), Column("Agrees"), Column("Rests on")]
    note = (
        f"Brackets give the 90 % band. Along a boiling curve, the values are those at the x({pair[0]}) where the set "
        "is furthest off, and the miss is the mean. Against a prediction alone, the miss is from the estimate or "
        "from modified UNIFAC (Dortmund), whichever is nearer."
    )
    return Table(f"{system(pair)} against the best estimate", columns, rows, note)


def _outcome(one: Comparison) -> tuple[object, ...]:
    """Neighbouring temperatures with the same outcome share a row."""
    return one.calculated, one.expected, one.agrees, one.standing, one.at_own_temperature


def _cells(run: Sequence[Comparison], references: References) -> list[Inline]:
    one, span = run[0], " to ".join(dict.fromkeys(degrees(run[end].temperature_K) for end in (0, -1)))
    failed: Inline = Alert("no") if one.at_own_temperature else "no"
    return [
        span + ("" if one.at_own_temperature else "*"),
        shown_value(one, one.calculated),
        *expected_cells(one),
        "undecided" if one.agrees is None else "yes" if one.agrees else failed,
        STANDINGS[one.standing],
        references.cite(
            sorted({source for each in run for source in each.sources}),
            sorted({source for each in run for source in each.dissenting}),
        ),
    ]


def _note(made: Sequence[Comparison]) -> str:
    notes = {
        "* Away from the temperatures at which the set was audited.": any(not one.at_own_temperature for one in made),
        STANDING_NOTE: any(one.standing == "firm" for one in made),
        f"The prediction is {PREDICTION}, and no measurement.": any(one.standing == "predicted" for one in made),
        "A value agrees if it is within the policy's limit of the nearest paper, or of the prediction.": True,
    }
    return " ".join(text for text, applies in notes.items() if applies)


LITERATURE_TOPIC = Topic("Against the literature and the prediction", (_figures,), (_tables,))
