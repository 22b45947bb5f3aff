"""The numbers behind the figures."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby

from auditor.checks._result import Binary, TieLine
from reports._blocks import Alert, Block, Column, Inline, Table
from reports._entry import ReportEntry
from reports._evidence import label_of, value_of
from reports._selection import binaries_by_pair, distinct_shapes, grouped, telling
from reports._words import (
    NOTHING,
    dataset_named,
    degrees,
    fraction,
    intervals,
    key_to,
    liquid_name,
    lower_bound,
    number,
    system,
)

MOST_TEMPERATURES = 8  # of one pair
_TEMPERATURE = Column("T\u00a0(K)", numeric=True)


def binary_table(entry: ReportEntry) -> Iterator[Block]:
    rows: list[list[Inline]] = []
    cut = False
    for pair, series in binaries_by_pair(entry.audit).items():
        runs = [list(run) for _, run in groupby(series, lambda binary: _binary_cells(entry, binary))]
        shapes = distinct_shapes(entry.audit, series)
        shown = telling(runs, MOST_TEMPERATURES, (run for shape in shapes for run in runs if shape in run))
        cut |= len(shown) < len(runs)
        for run in shown:
            span = " to ".join(dict.fromkeys(degrees(run[end].temperature_K) for end in (0, -1)))
            rows.append([system(pair) if run is shown[0] else "", span, *_binary_cells(entry, run[0])])
    if rows:
        titles = ("Stated as", "Gaps", "Concave stretches", "Metastable tangents", "Proved")
        note = "Each interval is in the mole fraction of the first component of the pair."
        if any(len(series) > 1 for series in binaries_by_pair(entry.audit).values()):
            note += " Results hold at the temperatures that were checked, in steps across any range."
        if cut:
            note += " Some temperatures are left out here; the JSON output has them all."
        yield Table("Where each pair splits", [Column("Pair"), _TEMPERATURE, *map(Column, titles)], rows, note)


def _binary_cells(entry: ReportEntry, binary: Binary) -> list[Inline]:
    statements = entry.study.miscibility_of(*binary.components)
    return [
        next((stated.mixing for stated in statements if stated.holds_at(binary.temperature_K)), NOTHING),
        *(intervals(spans) for spans in (binary.gaps, binary.concave, binary.metastable)),
        "yes" if binary.proved else Alert("no"),
    ]


def critical_point_table(entry: ReportEntry) -> Iterator[Block]:
    if points := entry.audit.critical_points:
        yield Table(
            "Critical points, where a gap opens or closes",
            [Column("Pair"), Column("Kind"), _TEMPERATURE, Column("x of the first", numeric=True)],
            [[system(p.components), p.kind, degrees(p.temperature_K), fraction(p.x)] for p in points],
        )


def deviation_table(entry: ReportEntry) -> Iterator[Block]:
    records = [asdict(deviation) for deviation in entry.audit.deviations]
    if records:
        keys = [key for key in records[0] if any(record[key] is not None for record in records)]
        note = "Points are the rows that the model could be compared with."
        if "rmsd" in keys:
            note += " RMSD is the root mean square difference in mole fraction."
        if reported := entry.parameters.reported:
            note += f" The source reports: {label_of(reported.objective)} = {number(reported.value)}."
        yield Table(
            "Deviation from the data",
            [Column(label_of(key), numeric=key != "dataset") for key in keys],
            [[value_of(key, record[key]) for key in keys] for record in records],
            note,
        )


def tie_line_tables(entry: ReportEntry) -> Iterator[Block]:
    for dataset, lines in grouped(entry.audit.tie_lines, lambda line: line.dataset).items():
        yield _tie_line_table(dataset, lines)
        if rows := [row for line in lines for row in _equilibrium_rows(line)]:
            names = lines[0].components
            yield Table(
                f"What the model really gives for the unstable tie-lines of {dataset_named(dataset)}",
                [
                    Column("Row"),
                    Column("Liquid"),
                    Column("Share", True),
                    *_fractions(names, ""),
                    Column("Proved"),
                ],
                rows,
                f"The feed is the middle of the calculated tie-line; shares are of its moles. {key_to(names)}",
            )


def _tie_line_table(dataset: str, lines: list[TieLine]) -> Table:
    names = lines[0].components
    columns = [
        Column("Row"),
        _TEMPERATURE,
        Column("Liquid"),
        *_fractions(names, "Measured"),
        *_fractions(names, "Calculated"),
        Column("Least", True, "Tangent-plane distance"),
        Column("Proved above", True, "Tangent-plane distance"),
        Column("Result"),
    ]
    note = (
        f"{key_to(names)} The calculated tie-line is the nearest with equal activities. Its tangent-plane "
        "distance (TPD) is in units of RT, over all compositions; a negative one means that it is unstable."
    )
    rows = [row for line in lines for row in _tie_line_rows(line)]
    return Table(f"Measured and calculated tie-lines of {dataset_named(dataset)}", columns, rows, note)


def _tie_line_rows(line: TieLine) -> Iterator[list[Inline]]:
    for index, measured in enumerate(line.measured):
        calculated = map(fraction, line.calculated[index]) if line.calculated else [NOTHING] * len(measured)
        liquid = [liquid_name(index), *map(fraction, measured), *calculated]
        if index:
            yield ["", "", *liquid, "", "", ""]
        else:
            test = [number(line.min_tpd, 3), lower_bound(line.tpd_lower_bound), _outcome(line)]
            yield [str(line.row), degrees(line.temperature_K), *liquid, *test]


def _outcome(line: TieLine) -> Inline:
    if not line.calculated:
        return Alert("no tie-line")
    return "stable" if line.stable else Alert("not settled" if line.stable is None else "unstable")


def _equilibrium_rows(line: TieLine) -> Iterator[list[Inline]]:
    if line.equilibrium:
        proved: Inline = "yes" if line.equilibrium.proved else Alert("no")
        for index, liquid in enumerate(line.equilibrium.liquids):
            cells = [liquid_name(index), fraction(liquid.amount), *map(fraction, liquid.composition)]
            yield ["", *cells, ""] if index else [str(line.row), *cells, proved]


def _fractions(names: list[str], group: str) -> list[Column]:
    return [Column(f"x{index}", True, group) for index in range(1, len(names) + 1)]
