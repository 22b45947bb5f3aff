"""One figure of a pair: the curves of one or more sets, against the facts and the best estimate."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from auditor.checks.result import Azeotrope, CriticalPoint
from auditor.equilibrium.critical import critical_points
from auditor.equilibrium.gaps import BinaryShape, binary_shape
from auditor.literature.facts import NEAR_K
from auditor.literature.prediction import PREDICTION, Prediction
from auditor.mixture.mixture import Mixture
from auditor.models.model import Array, NotEvaluable
from reports.blocks import Figure
from reports.figures.canvas import BLUE, FULL_WIDTH, GREY, LEGEND_ROW, RED, Margins, Style, new_canvas, shortened
from reports.figures.fraction_axis import decades, label_decades
from reports.figures.marks import Mark, draw_on_T_x, draw_values, nearest, of_kind
from reports.figures.temperature import bands
from reports.literature.estimate import ESTIMATE_BAND, ESTIMATE_LINE, PairEstimate, band_of
from reports.typography import kelvin, system

_LINES: tuple[Style, ...] = (
    {"color": BLUE},
    {"color": RED, "linestyle": (0, (6, 2))},
    {"color": "#008a65", "linestyle": (0, (6, 1.5, 1.5, 1.5))},
    {"color": "#b05a8c", "linestyle": (0, (3, 1.5))},
    {"color": "#b88000", "linestyle": (0, (10, 1.5, 1.5, 1.5, 1.5, 1.5))},
)
MOST_CURVES = len(_LINES)
_PREDICTED: Style = {"color": GREY, "linestyle": ":", "linewidth": 1.5, "label": f"prediction ({PREDICTION})"}
_LN_GAMMA = "ln \N{GREEK SMALL LETTER GAMMA}"
_ROW_HEIGHT, _MARGINS, _STEPS = 2.3, Margins(left=0.62, right=0.24), 17
_X = (1 - np.cos(np.linspace(0, np.pi, 61))) / 2
_ACROSS = np.column_stack([_X, 1 - _X])
_ENDS_AND_MIDDLE = np.array([[0.0, 1.0], [1.0, 0.0], [0.5, 0.5]])
_USUAL_K = (100.0, 700.0)
# A wild curve may not squeeze the facts flat: a panel reaches at most this far beyond them.
_REACH_LN_GAMMA, _REACH_GE = 8.0, 2.0

_LnGamma = Callable[[Array, float], Array]  # of these liquids at this temperature, as [liquid, component]
_Panel = Callable[[Axes], None]


@dataclass(frozen=True)
class Curve:
    label: str
    mixture: Mixture
    names: tuple[str, str]  # the set's own, in the order of the figure
    azeotropes: Sequence[Azeotrope] = ()  # of its audit

    def ln_gamma(self, x: Array, temperature_K: float) -> Array:
        try:
            surface = self.mixture.of(self.names, temperature_K)
        except NotEvaluable:
            return np.full(x.shape, np.nan)
        values, dilute = np.array(surface.ln_gamma(x)), surface.ln_gamma_inf()
        for k in (0, 1):
            values[x[:, k] == 0.0, k] = dilute[k]
        return values


def styled(curves: Sequence[Curve]) -> Iterator[tuple[Curve, Style]]:
    for curve, style in zip(curves, _LINES, strict=False):
        # The leading space keeps a name that starts with an underscore in the legend.
        yield curve, style | {"label": f" {shortened(curve.label, 34)}"}


@dataclass(frozen=True)
class PairView:
    """What is drawn. `band_K` is shaded, and `temperature_K` is that of the panels against composition."""

    names: tuple[str, str]
    curves: Sequence[Curve]
    marks: Sequence[Mark]
    temperature_K: float
    band_K: tuple[float, float]
    estimate: PairEstimate | None
    prediction: Prediction | None = None  # what an audit from before the best estimate was held against
    is_reversed: bool = False  # the prediction has the pair in the other order

    def lines(self) -> Iterator[tuple[_LnGamma, Style]]:
        if prediction := self.prediction:
            order = [1, 0] if self.is_reversed else [0, 1]
            yield (lambda x, temperature_K: prediction.ln_gamma(x[:, order[0]], temperature_K)[:, order]), _PREDICTED
        yield from ((curve.ln_gamma, style) for curve, style in styled(self.curves))


def facts_figure(view: PairView, band_means: str) -> Figure:
    view = replace(view, marks=[mark for mark in view.marks if not _is_open_end(view, mark)])
    parts = [view.estimate.of(x, view.temperature_K, 1.0 - x, x) for x in (0.0, 1.0, 0.5)] if view.estimate else []
    view = view if any(part.is_known for part in parts) else replace(view, estimate=None)
    against_T, has_T_x = list(_against_temperature(view)), _has_a_gap(view)
    drawn: list[_Panel] = [partial(_draw_ln_gamma, view), partial(_draw_excess, view), *against_T]
    drawn += [partial(_draw_T_x, view)] * has_T_x
    columns = 2 if len(drawn) in (2, 4) else 3
    legend_rows = 1.0 + (len(view.curves) + 2 + bool(view.estimate) + 2 * has_T_x) // 4
    with new_canvas(FULL_WIDTH, _ROW_HEIGHT * math.ceil(len(drawn) / columns) + LEGEND_ROW * legend_rows) as canvas:
        for panel, draw in zip(canvas.panels(len(drawn), columns, _ROW_HEIGHT, _MARGINS), drawn, strict=True):
            draw(panel)
        canvas.legend(columns=4)
        svg = canvas.svg()
    measured = any(mark.standing != "predicted" for mark in view.marks)
    is_predicted = not any(part.sources for part in parts) if view.estimate else bool(view.prediction)
    title = f"{system(view.names)} against {'a prediction' if is_predicted and not measured else 'the literature'}"
    caption = f"Component 1 is {view.names[0]}, and 2 is {view.names[1]}; {_LN_GAMMA}₁ reaches 0 on the right."
    if any(mark.standing != "predicted" and mark.kind in ("gamma_inf", "excess_gibbs") for mark in view.marks):
        caption += f" The first two panels have only the facts within {NEAR_K:g} K of {kelvin(view.temperature_K)}."
    if against_T or has_T_x:
        caption += f" The yellow band is {band_means}."
    if has_T_x:
        caption += " In the last panel, triangles are measured mutual solubilities, and lines are binodals"
        caption += ": a set with no line there has no gap. Marks on the right say where the pair splits or mixes."
    if view.estimate:
        caption += " The dotted curves are the best estimate, with its 90 % band in grey."
        caption += " At this temperature it is a prediction, not a measurement." * is_predicted
    elif view.prediction:
        caption += " The dotted curves are a prediction, not a measurement."
    return Figure(svg, title, caption, subject=f"facts of {system(view.names)}")


def _is_open_end(view: PairView, mark: Mark) -> bool:
    """A curator's statement with no range holds at any temperature, and must not stretch an axis to thousands."""
    low, high = min(view.band_K[0], _USUAL_K[0]), max(view.band_K[1], _USUAL_K[1])
    return mark.kind == "mixing" and not low <= mark.temperature_K <= high


def _draw_estimate(view: PairView, panel: Axes, abscissa: Array, *sums: Array | float) -> None:
    """`sums` are the arguments of `PairEstimate.of`."""
    if view.estimate:
        estimated = view.estimate.of(*sums)
        panel.plot(abscissa, estimated.values, **ESTIMATE_LINE)
        panel.fill_between(abscissa, *band_of(estimated), **ESTIMATE_BAND)


def _draw_ln_gamma(view: PairView, panel: Axes) -> None:
    marks = of_kind(nearest(view.marks, view.temperature_K), "gamma_inf")
    for ln_gamma, style in view.lines():
        panel.plot(_X, ln_gamma(_ACROSS, view.temperature_K), **style)
    for first in (1.0, 0.0):
        _draw_estimate(view, panel, _X, _X, view.temperature_K, first, 1.0 - first)
    draw_values(panel, marks, lambda mark: (mark.solute, mark.number))
    title = f"{_LN_GAMMA}₁ and {_LN_GAMMA}₂ at {kelvin(view.temperature_K)}"
    panel.set(xlim=(0, 1), xlabel=_x_label(view), ylabel=_LN_GAMMA, title=title)
    _keep_in_view(panel, marks, _REACH_LN_GAMMA)


def _draw_excess(view: PairView, panel: Axes) -> None:
    marks = of_kind(nearest(view.marks, view.temperature_K), "excess_gibbs")
    for ln_gamma, style in view.lines():
        panel.plot(_X, (_ACROSS * ln_gamma(_ACROSS, view.temperature_K)).sum(axis=1), **style)
    _draw_estimate(view, panel, _X, _X, view.temperature_K, _X, 1.0 - _X)
    draw_values(panel, marks, lambda mark: (0.5, mark.number))
    panel.set(xlim=(0, 1), xlabel=_x_label(view), ylabel="gE/RT", title=f"gE/RT at {kelvin(view.temperature_K)}")
    _keep_in_view(panel, marks, _REACH_GE)


def _against_temperature(view: PairView) -> Iterator[_Panel]:
    """A panel for each quantity that was measured at other temperatures than that of the first two."""
    for row, (kind, solute) in enumerate((("gamma_inf", 0), ("gamma_inf", 1), ("excess_gibbs", 0))):
        marks = [m for m in of_kind(view.marks, kind) if m.solute == solute and m.standing != "predicted"]
        if any(abs(mark.temperature_K - view.temperature_K) > 2.0 for mark in marks):
            yield partial(_draw_trend, view, row, marks)


def _draw_trend(view: PairView, row: int, marks: Sequence[Mark], panel: Axes) -> None:
    """`row` is that of `_ENDS_AND_MIDDLE`."""
    grid, is_dilute = _temperatures(view, marks), row < 2
    for ln_gamma, style in view.lines():
        values = np.array([ln_gamma(_ENDS_AND_MIDDLE, each)[row] for each in grid])
        panel.plot(grid, values[:, row] if is_dilute else values.mean(axis=1), **style)
    x, kelvins = _ENDS_AND_MIDDLE[row, 0], np.array(grid)
    _draw_estimate(view, panel, kelvins, x, kelvins, 1.0 - x, x)
    draw_values(panel, marks, lambda mark: (mark.temperature_K, mark.number))
    panel.update_datalim([(grid[0], 0.0)])  # from the ideal solution, or a small miss would look large
    panel.axvspan(*_band(view, grid), color="#fdf1c7", linewidth=0, zorder=0)
    if is_dilute:
        title = f"{shortened(view.names[row], 16)} dilute in {shortened(view.names[1 - row], 16)}"
        panel.set(ylabel=f"{_LN_GAMMA}{'₁₂'[row]}∞", title=title)
    else:
        panel.set(ylabel="gE/RT", title="the equimolar liquid")
    panel.set(xlim=(grid[0], grid[-1]), xlabel="T, K")
    _keep_in_view(panel, marks, _REACH_LN_GAMMA if is_dilute else _REACH_GE)


def _has_a_gap(view: PairView) -> bool:
    """By the facts; or by a set, where there is a fact to hold against that."""
    if any(mark.kind == "solubility" or (mark.kind == "mixing" and mark.value != "miscible") for mark in view.marks):
        return True
    for curve in view.curves:
        for mark in of_kind(view.marks, "mixing"):
            with suppress(NotEvaluable):
                if binary_shape(curve.mixture.of(curve.names, mark.temperature_K)).gaps:
                    return True
    return False


def _draw_T_x(view: PairView, panel: Axes) -> None:
    marks = [mark for mark in view.marks if mark.kind in ("solubility", "mixing")]
    grid = _temperatures(view, marks)
    binodals = [(np.array(band), style) for curve, style in styled(view.curves) for band in _binodal(curve, grid)]
    lean = [mark.number for mark in of_kind(marks, "solubility")]
    lean = lean or [math.log(max(min(band[:, 1].max(), 1 - band[:, 2].min()), 1e-300)) for band, _ in binodals]
    stretched = min(lean, default=0.0) < math.log(0.01)
    place: Callable[[ArrayLike], Array] = decades if stretched else np.asarray
    for band, style in binodals:
        panel.plot(place(band[:, 1:]), band[:, 0], marker="." * (len(band) == 1), **style)
    draw_on_T_x(panel, marks, place)
    panel.axhspan(*_band(view, grid), color="#fdf1c7", linewidth=0, zorder=0)
    if stretched:
        widest = 4.0 - min(lean) / math.log(10.0)
        low, high = panel.get_xlim()
        label_decades(panel, max(min(low, -1.0), -widest), min(max(high, 1.0), widest), most=4)
    else:
        panel.set_xlim(0, 1)
    title = "two liquids" + (", stretched axis" if stretched else "")
    panel.set(ylim=(grid[0], grid[-1]), xlabel=_x_label(view), ylabel="T, K", title=title)


def _binodal(curve: Curve, grid: Sequence[float]) -> list[list[tuple[float, float, float]]]:
    @cache
    def shape_at(temperature_K: float) -> BinaryShape:
        return binary_shape(curve.mixture.of(curve.names, temperature_K))

    gaps, critical = {}, []
    for each in grid:
        with suppress(NotEvaluable):
            gaps[each] = [gap.x for gap in shape_at(each).gaps]
    if len(set(map(len, gaps.values()))) > 1:
        with suppress(NotEvaluable):
            critical = [
                CriticalPoint([], "upper" if point.upper else "lower", point.temperature_K, point.x)
                for point in critical_points(shape_at, list(gaps))
            ]
    return bands(list(gaps), list(gaps.values()), critical)


def _temperatures(view: PairView, marks: Sequence[Mark]) -> list[float]:
    kelvins = [*view.band_K, *(mark.temperature_K for mark in marks)]
    grid: list[float] = np.linspace(max(min(kelvins) - 8.0, 1.0), max(kelvins) + 8.0, _STEPS).tolist()
    return grid


def _band(view: PairView, grid: Sequence[float]) -> tuple[float, float]:
    """Wide enough to see, also for one temperature."""
    least = 0.012 * (grid[-1] - grid[0])
    return view.band_K[0] - least, view.band_K[1] + least


def _keep_in_view(panel: Axes, marks: Sequence[Mark], reach: float) -> None:
    if values := [mark.number for mark in marks if math.isfinite(mark.number)]:
        low, high = panel.get_ylim()
        lowest, highest = min(*values, 0.0) - reach, max(*values, 0.0) + reach
        if low < lowest or high > highest:
            data, margin = panel.dataLim.intervaly, 0.05 * reach
            panel.set_ylim(max(data[0] - margin, lowest), min(data[1] + margin, highest))


def _x_label(view: PairView) -> str:
    return f"x₁ ({shortened(view.names[0], 24)}), mol/mol"
