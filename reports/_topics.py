"""The parts of a set's report, in order. A new kind of data adds to `TOPICS` and `DATA_TABLES`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from reports._blocks import Block
from reports._entry import ReportEntry
from reports._solubility_tables import solubility_tables
from reports._tables import binary_table, critical_point_table, deviation_table, tie_line_tables
from reports._vapour_tables import azeotrope_tables, bubble_point_tables
from reports.figures._binary import binary_figures
from reports.figures._boiling import boiling_figures
from reports.figures._contour import contour_figures
from reports.figures._isotherms import isotherm_figures
from reports.figures._parity import parity_figures
from reports.figures._sections import section_figures
from reports.figures._solubility import solubility_figures
from reports.figures._temperature import temperature_figures
from reports.figures._ternary import ternary_figures

Source = Callable[[ReportEntry], Iterable[Block]]


@dataclass(frozen=True)
class Topic:
    """A topic whose sources yield nothing is left out. Figures are slow, so a report may skip them."""

    title: str
    figures: tuple[Source, ...] = ()
    tables: tuple[Source, ...] = ()


TOPICS = (
    Topic("Binary subsystems", (binary_figures, temperature_figures), (binary_table, critical_point_table)),
    Topic("Tie-lines and the whole surface", (section_figures, ternary_figures, parity_figures, contour_figures)),
    Topic("Solubility", (solubility_figures,)),
    Topic("Vapour-liquid equilibrium", (isotherm_figures, boiling_figures), (azeotrope_tables,)),
)
DATA_TABLES: tuple[Source, ...] = (deviation_table, tie_line_tables, solubility_tables, bubble_point_tables)
