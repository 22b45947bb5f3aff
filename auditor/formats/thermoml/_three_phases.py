"""Rows of two liquids with their vapour. A study keeps only the liquids of these."""

from collections.abc import Iterator
from contextlib import suppress

from auditor.formats.thermoml._compositions import NoComposition, composition
from auditor.formats.thermoml._joining import joined_tables, table_of
from auditor.formats.thermoml._quantities import PRESSURE, TEMPERATURE
from auditor.formats.thermoml._sorting import Unusable, is_liquid, kind_of
from auditor.formats.thermoml.paper import Paper
from auditor.study.description import Dataset, Point


def three_phases_of(paper: Paper) -> Iterator[Dataset]:
    """A row that lacks a phase, its temperature or its pressure says nothing about an azeotrope."""
    tables = []
    for block in paper.blocks:
        with suppress(Unusable):  # the reading of the paper gives the reason
            if any(phase.name == "Gas" for phase in block.phases) and (kind := kind_of(block, paper)).coexisting:
                tables.append(table_of(block, kind))
    for table in joined_tables(tables):
        compounds, points = {key: paper.compounds[key] for key in table.blocks[0].compounds}, []
        liquids = sorted({each.phase for each in table.properties | table.conditions if is_liquid(each.phase)})
        for record in table.records if len(liquids) == 2 else ():
            if TEMPERATURE in (row := record.values) and PRESSURE in row:
                with suppress(NoComposition):
                    phases = (composition(row, phase, compounds) for phase in (*liquids, "Gas"))
                    one, other, vapour = (tuple(x[key] for key in compounds) for x in phases)
                    points.append(Point(record.row, row[TEMPERATURE], (one, other), vapour, 1e3 * row[PRESSURE]))
        if points:
            yield Dataset(table.name, "lle", tuple(each.name for each in compounds.values()), tuple(points))
