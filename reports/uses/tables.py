"""The verdicts by use, in tables."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from auditor.checks import phrases as words
from auditor.checks.result import SUPPORTS, USE_WORDS, USES, VERDICTS, SetAudit, Use, share_of_limit
from reports.blocks import Badge, Block, Column, Inline, Listing, Table, Tally
from reports.entry import ReportEntry, Summary
from reports.selection import grouped
from reports.support import TESTED_BY_COLUMN, grade_of, tests_in_brief, verdict_badge
from reports.typography import NOTHING, counted, system

_MOST_PAIRS_NAMED = 2
_MOST_PAIRS_UNSORTED = 10  # more get a table that sorts and filters
_BESIDE = "* This use stands beside the set's verdict, and does not decide it."
_UNLIKE = (
    "ChemSep's sets are no evidence for one of their own rows, so the two are not held to quite the same estimate."
)
_MISSED = {"bubble_pressure": "bubble pressure", "solubility": "solubility", "gamma_inf": "\u03b3∞"}


def worst_first(uses: Iterable[Use]) -> list[Use]:
    """Those that decide the verdict come first among faults, and then the furthest off the estimate."""

    def badness(use: Use) -> tuple[bool, int, float]:
        miss = max(map(share_of_limit, use.comparisons), default=0.0)
        return use.counts and use.verdict != "consistent", VERDICTS.index(use.verdict), miss

    return sorted(uses, key=badness, reverse=True)


def by_use(uses: Iterable[Use]) -> list[list[Use]]:
    """Distillation at a pressure is apart from that at a temperature."""
    ordered = sorted(uses, key=lambda use: (USES.index(use.use), use.pressure_kPa is None))
    return list(grouped(ordered, lambda use: (use.use, use.pressure_kPa is None)).values())


def conditions_of(alike: Sequence[Use]) -> str:
    low, high = min(use.temperature_K[0] for use in alike), max(use.temperature_K[1] for use in alike)
    span = words.at_or_across(low, high).partition(" ")[2]
    pressures = sorted({use.pressure_kPa for use in alike if use.pressure_kPa})
    return f"{words.listed([*map(words.pressure, pressures)])}, {span}" if pressures else span


def badge_of(use: Use) -> Badge:
    return verdict_badge(use.verdict, use.support)


def miss_in_brief(use: Use) -> str:
    """The miss of the best estimate that is the largest for its limit, in the quantity that the use is known by."""
    if not (made := [each for each in use.comparisons if each.kind in _MISSED]):
        return NOTHING
    worst = max(made, key=share_of_limit)
    solute = f" of {worst.solute}" if worst.solute else ""
    return f"{_MISSED[worst.kind]}{solute}: {size_in_words(worst.kind, worst.miss or 0.0)}"


def size_in_words(kind: str, miss: float) -> str:
    if kind == "bubble_pressure" and miss < 0.5:
        return f"{100.0 * miss:.1f} %"
    return f"\N{MULTIPLICATION SIGN}{words.exponential(miss)}"


def use_table(audit: SetAudit) -> Table | None:
    """A row for each use, however many pairs there are. None for an audit that has no uses."""
    if not audit.uses:
        return None
    is_binary = len(audit.components) == 2
    rows: list[list[Inline]] = []
    for alike in map(worst_first, by_use(audit.uses)):
        least_tested = max(alike, key=lambda use: SUPPORTS.index(use.support))
        badges = sorted(map(badge_of, alike), key=lambda badge: -[*map(str, VERDICTS)].index(badge.word))
        rows.append(
            [
                USE_WORDS[alike[0].use] + "*" * (not any(use.counts for use in alike)),
                conditions_of(alike),
                badges[0] if is_binary else Tally(list(Counter(badges).items())),
                tests_in_brief(least_tested.tested_by),
                "; ".join(alike[0].reasons) if is_binary else _reasons_by_pair(alike),
            ]
        )
    notes = {
        "Each badge counts pairs, and “Tested by” is that of the least tested pair.": not is_binary,
        _BESIDE: any(str(row[0]).endswith("*") for row in rows),
    }
    columns = [*map(Column, ("Use", "Conditions", "Verdict")), TESTED_BY_COLUMN, Column("Why")]
    return Table("Verdicts by use", columns, rows, " ".join(text for text, applies in notes.items() if applies))


def _reasons_by_pair(alike: Sequence[Use]) -> str:
    faulted = [f"{system(use.components)}: {use.reasons[0]}" for use in alike if use.reasons]
    rest = len(faulted[_MOST_PAIRS_NAMED:])
    return "; ".join(faulted[:_MOST_PAIRS_NAMED] + [f"and {counted(rest, 'more pair')}"] * bool(rest))


def use_cell(use: str, summary: Summary) -> Inline:
    """In words where no measurement confirms it, so that a menu can tell those from the rest."""
    if use not in summary.uses:
        return NOTHING
    grade = grade_of(*summary.uses[use])
    return Badge(grade) if grade in VERDICTS else grade


def pair_table(entry: ReportEntry) -> Iterator[Block]:
    """For a set of several pairs, every use of each."""
    if len(entry.audit.components) == 2 or not entry.audit.uses:
        return
    place = {pair: k for k, pair in enumerate(grouped(worst_first(entry.audit.uses), lambda u: tuple(u.components)))}
    rows: list[list[Inline]] = [
        [
            system(use.components),
            USE_WORDS[use.use] + "*" * (not use.counts),
            conditions_of([use]),
            badge_of(use),
            tests_in_brief(use.tested_by),
            "; ".join(use.reasons),
        ]
        for use in sorted(entry.audit.uses, key=lambda use: place[tuple(use.components)])
    ]
    is_long = len(place) > _MOST_PAIRS_UNSORTED
    if not is_long:
        rows = [["" if k and row[0] == rows[k - 1][0] else row[0], *row[1:]] for k, row in enumerate(rows)]
    columns = [*map(Column, ("Pair", "Use", "Conditions", "Verdict")), TESTED_BY_COLUMN, Column("Why", prose=True)]
    note = _BESIDE * any(not use.counts for use in entry.audit.uses)
    table = Table("Each pair for each use, the worst pair first", columns, rows, note)
    yield Listing(table, choices=(1, 3)) if is_long else table


def old_and_new(sides: Sequence[tuple[str, SetAudit]]) -> Iterator[Block]:
    """The uses of a set and of those that may replace it, one under the other."""
    found = [(use, label) for label, audit in sides for use in audit.uses]
    found.sort(key=lambda each: (each[0].components, USES.index(each[0].use), each[0].pressure_kPa is None))
    rows: list[list[Inline]] = []
    for (pair, name), alike in grouped(found, lambda each: (tuple(each[0].components), each[0].use)).items():
        what = f"{system(pair)}: " * (len(sides[0][1].components) > 2) + USE_WORDS[name]
        rows += [
            [
                "" if k else what,
                label,
                conditions_of([use]) + "*" * (not use.counts),
                badge_of(use),
                miss_in_brief(use),
                tests_in_brief(use.tested_by),
                "; ".join(use.reasons),
            ]
            for k, (use, label) in enumerate(alike)
        ]
    if rows:
        titles = ("Use", "Set", "Conditions", "Verdict", "Off the best estimate")
        has_sets = {any("published_sets" in use.tested_by for use in audit.uses) for _, audit in sides}
        notes = {_BESIDE: any(not use.counts for use, _ in found), _UNLIKE: len(has_sets) > 1}
        note = " ".join(text for text, applies in notes.items() if applies)
        caption = "Old and new, for each use" if len(sides) > 1 else "Verdicts by use"
        yield Table(caption, [*map(Column, titles), TESTED_BY_COLUMN, Column("Why")], rows, note)
