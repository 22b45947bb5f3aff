"""The uses of a set along a temperature axis: a strip for each use of each pair."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from matplotlib.axes import Axes

from auditor.checks import phrases as words
from auditor.checks.liquid.conditions import antoine_of
from auditor.checks.result import USE_WORDS, USES, Use
from auditor.checks.uses.elsewhere import Stretch, TemperatureAxis, along_temperature
from auditor.literature.expected import pressures_of
from auditor.literature.facts import NEAR_K
from reports.blocks import Block, Figure, Paragraph
from reports.entry import ReportEntry
from reports.figures.canvas import (
    FULL_WIDTH,
    GREY,
    INK,
    LEGEND_ROW,
    PALE_BLUE,
    RED,
    Style,
    new_canvas,
    pair_title,
)
from reports.selection import grouped
from reports.support import grade_of
from reports.topic import Topic
from reports.typography import counted
from reports.uses.tables import pair_table, worst_first

_Pair = tuple[str, str]

MOST_PAIRS = 6
_STRIP, _LEFT, _RIGHT, _FOOT = 0.2, 1.15, 0.25, 0.5  # inches
_ROWS = 5.4  # of a pair: its name, three strips, and its conditions
_LETTER = 0.062  # inches
# By grade: the fill, which in grey print runs from white to dark, and the sign of its badge.
_GRADES: dict[str, tuple[Style, str]] = {
    "consistent": ({"facecolor": "#8fc3e6"}, "✓"),
    "by prediction": ({"facecolor": PALE_BLUE}, "○"),
    "untested": ({"facecolor": "white"}, "\N{EN DASH}"),
    "doubtful": ({"facecolor": "#fbdf85", "hatch": "////"}, "?"),
    "inconsistent": ({"facecolor": RED}, "✕"),
}
_OWN: Style = {"color": INK, "marker": "^", "markersize": 4.5, "linewidth": 1.0, "clip_on": False}
_BOILING: Style = {"color": GREY, "linewidth": 3.5, "solid_capstyle": "projecting"}
_STALE = (
    "The checks or the evidence have changed since this audit, so the best estimate and the temperature axis are "
    "not drawn. “auditor recheck” brings it up to date."
)


def _figure(entry: ReportEntry) -> Iterator[Block]:
    by_pair = grouped(worst_first(entry.audit.uses), lambda use: (use.components[0], use.components[1]))
    if not (by_pair and entry.is_up_to_date):
        yield from [Paragraph(_STALE, quiet=True)] * bool(by_pair)
        return
    drawn = dict(list(by_pair.items())[:MOST_PAIRS])
    axis = along_temperature(entry.study, entry.parameters, entry.policy, [u for own in drawn.values() for u in own])
    grades = {grade_of(each.verdict, each.support) for strip in axis.strips.values() for each in strip}
    if grades == {"untested"} and len(drawn) == len(by_pair):
        span = words.at_or_across(axis.low_K, axis.high_K)
        yield Paragraph(f"Audits {span} find no fault, but nothing tests any use there.", quiet=True)
        return
    height = _STRIP * _ROWS * len(drawn)
    with new_canvas(FULL_WIDTH, height + _FOOT + 2.0 * LEGEND_ROW) as canvas:
        panel = canvas.axes(_LEFT, 0.05, FULL_WIDTH - _LEFT - _RIGHT, height)
        for k, (pair, own) in enumerate(drawn.items()):
            top = k * _ROWS
            _write(panel, 0.0, top + 0.5, pair_title(pair, 90), fontweight="bold")
            for row, use in enumerate(USES, 1):
                _write(panel, -0.01, top + row + 0.5, USE_WORDS[use], horizontalalignment="right")
                _draw_strip(panel, axis, axis.strips[pair, use], top + row)
            _mark_conditions(panel, axis, entry, pair, own, top + 4.3)
        panel.set(xlim=(axis.low_K, axis.high_K), ylim=(_ROWS * len(drawn), 0.0), yticks=[], xlabel="T, K")
        panel.spines["left"].set_visible(False)
        canvas.legend(columns=4)
        svg = canvas.svg()
    yield Figure(svg, "The uses against temperature", _caption(entry, axis, len(by_pair) - len(drawn)))


def _write(panel: Axes, across: float, row: float, text: str, **style: object) -> None:
    placed: Style = {"transform": panel.get_yaxis_transform(), "verticalalignment": "center", **style}
    panel.text(across, row, text, **placed)


def _draw_strip(panel: Axes, axis: TemperatureAxis, stretches: Sequence[Stretch], top: float) -> None:
    inches_a_kelvin = (FULL_WIDTH - _LEFT - _RIGHT) / (axis.high_K - axis.low_K)
    if not stretches:
        _write(panel, 0.5, top + 0.5, "not judged", color=GREY, fontsize=7, horizontalalignment="center")
    for grade, run in groupby(stretches, lambda each: grade_of(each.verdict, each.support)):
        alike, (fill, sign) = list(run), _GRADES[grade]
        low, high, rows = alike[0].low_K, alike[-1].high_K, (top + 0.06, top + 0.94)
        panel.fill_betweenx(rows, low, high, edgecolor=GREY, linewidth=0.5, label=f"{sign} {grade}", **fill)
        room = (high - low) * inches_a_kelvin / _LETTER
        if text := next((each for each in (f"{sign} {grade}", sign) if len(each) + 1 <= room), None):
            style: Style = {"color": "white" if grade == "inconsistent" else INK, "fontsize": 7}
            style["bbox"] = {"facecolor": fill["facecolor"], "linewidth": 0, "pad": 0.6}
            across = (0.5 * (low + high) - axis.low_K) / (axis.high_K - axis.low_K)
            _write(panel, across, top + 0.53, text, horizontalalignment="center", **style)


def _mark_conditions(
    panel: Axes, axis: TemperatureAxis, entry: ReportEntry, pair: _Pair, own: Sequence[Use], row: float
) -> None:
    kelvins = [kelvin for use in own if use.pressure_kPa is None for kelvin in use.temperature_K]
    panel.plot([min(kelvins), max(kelvins)], [row, row], label="where it was audited", **_OWN)
    for use in (each for each in own if each.pressure_kPa):
        label = f"boiling range at {words.pressure(use.pressure_kPa or 0.0)}"
        panel.plot(use.temperature_K, [row + 0.45] * 2, label=label, **_BOILING)
    if not any(use.pressure_kPa for use in own) and (constants := antoine_of(entry.case, pair)):
        kPa = entry.policy.limits.assumed_pressure_kPa
        style: Style = {"color": GREY, "marker": "o", "markersize": 4, "linestyle": ""}
        if boiling := [t for t in pressures_of(constants).boiling_K(1e3 * kPa) if axis.low_K <= t <= axis.high_K]:
            panel.plot(
                boiling, [row + 0.45] * len(boiling), label=f"pure liquids boil at {words.pressure(kPa)}", **style
            )


def _caption(entry: ReportEntry, axis: TemperatureAxis, left_out: int) -> str:
    sentences = {
        "The verdict that an audit at each temperature gives; distillation is then judged along that isotherm.": True,
        f"It was found every {axis.step_K:g} K, and each change of verdict to within {math.ceil(axis.precision_K)} K. "
        "Whether the liquids freeze is not examined.": True,
        "A set answers for its data, and for their temperatures, whatever is asked; more than "
        f"{NEAR_K:g} K from them, their use is shown as untested.": entry.audit.support == "data",
        "Distillation is not judged where one of the two is a gas, or has no vapour pressure on record.": any(
            not strip or (strip[0].low_K, strip[-1].high_K) != (axis.low_K, axis.high_K)
            for strip in axis.strips.values()
        ),
        f"These are the worst pairs; the table has {counted(left_out, 'more pair')}.": left_out,
    }
    return " ".join(text for text, applies in sentences.items() if applies)


USES_TOPIC = Topic("What it is good for", (_figure,), (pair_table,))
