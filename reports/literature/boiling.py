"""T-x-y or P-x-y, and x-y, of one or more sets against the best estimate. The vapour is ideal, as in the checks."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from auditor.checks import phrases as words
from auditor.checks.liquid.conditions import antoine_of, widest_gap
from auditor.checks.literature.against_estimate import boils_at
from auditor.checks.result import Azeotrope, Finding
from auditor.equilibrium.binary import BoilingCurve, Gap, LnGamma, boiling_at, fraction_of, isobar
from auditor.literature.estimate import BAND
from auditor.literature.expected import Antoine, ExpectedBoiling, pressures_of
from auditor.models.model import Array, NotEvaluable
from reports.blocks import Block, Figure, Paragraph
from reports.entry import ReportEntry
from reports.figures.canvas import FULL_WIDTH, GREY, LEGEND_ROW, Margins, Style, new_canvas, shortened
from reports.literature.estimate import ESTIMATE_BAND, ESTIMATE_LINE, PairEstimate, band_of, estimate_for
from reports.literature.figure import Curve, styled
from reports.topic import Topic
from reports.typography import counted, kelvin, number, system
from reports.uses.tables import worst_first

MOST_FIGURES = 4
_KINDS = ("bubble_pressure", "relative_volatility", "azeotrope")
_HEIGHT = 3.1
# Close at the ends, where a trace of one liquid can move the boiling point far.
_X = np.union1d(np.linspace(0.0, 1.0, 41), fraction_of(np.linspace(-12.0, 12.0, 49)))
_IN_THE_GAP: Style = {"linestyle": "-", "linewidth": 2.2, "marker": "o", "markersize": 4, "clip_on": False}
_AZEOTROPE: Style = {"linestyle": "", "marker": "*", "markersize": 11, "markeredgecolor": "white", "zorder": 6}


@dataclass(frozen=True)
class BoilingView:
    """An isobar if it has a pressure; otherwise the isotherm. `antoine` follows `names`."""

    names: tuple[str, str]
    antoine: Antoine
    pressure_kPa: float | None
    temperature_K: float
    curves: Sequence[Curve]
    estimate: PairEstimate | None

    @property
    def where(self) -> str:
        return words.pressure(self.pressure_kPa) if self.pressure_kPa else kelvin(self.temperature_K)

    def levels(self, curve: BoilingCurve) -> Array:
        return curve.temperature_K if self.pressure_kPa else np.exp(curve.ln_pressure) / 1e3

    def of_set(self, curve: Curve) -> BoilingCurve | None:
        """None where it cannot be solved."""
        gap_at = partial(widest_gap, curve.mixture, curve.names)
        with suppress(NotEvaluable):
            return self._solved(curve.mixture.of_binary(curve.names), gap_at, self.antoine)
        return None

    def expected(self) -> ExpectedBoiling | None:
        """In the order of `names`. None where nothing is known."""
        if self.estimate is None:
            return None
        facts, is_reversed = self.estimate.facts, self.estimate.is_reversed
        antoine = self.antoine[::-1] if is_reversed else self.antoine
        curve = self._solved(facts.estimate.ln_gamma, facts.expected.gap, antoine)
        if curve is None:
            return None
        # What it rests on is decided on the checks' own compositions.
        judged = (
            facts.expected.isobar(antoine, 1e3 * self.pressure_kPa)
            if self.pressure_kPa
            else facts.expected.isotherm(antoine, self.temperature_K)
        )
        if judged is None or not judged.pressure.is_known:
            return None
        found = facts.expected.along(curve)
        found = replace(found, pressure=replace(found.pressure, sources=judged.pressure.sources))
        if not is_reversed:
            return found
        turned = replace(curve, x=1.0 - curve.x, y=1.0 - curve.y)
        turned = replace(turned, gap=curve.gap and (1.0 - curve.gap[1], 1.0 - curve.gap[0]))
        return replace(found, curve=turned, volatility=replace(found.volatility, values=-found.volatility.values))

    def _solved(
        self, ln_gamma: LnGamma, gap_at: Callable[[float], Gap | None], antoine: Antoine
    ) -> BoilingCurve | None:
        pressures, pressure_Pa = pressures_of(antoine), 1e3 * (self.pressure_kPa or 0.0)

        def across(x: Array) -> BoilingCurve | None:
            if self.pressure_kPa:
                return isobar(ln_gamma, pressures, x, pressure_Pa, gap_at)
            return boiling_at(ln_gamma, pressures, x, np.full(len(x), self.temperature_K), gap_at(self.temperature_K))

        with np.errstate(all="ignore"):  # what overflows is refused below
            curve = across(_X)
            curve = across(np.union1d(_X, curve.gap)) if curve and curve.gap else curve
            return curve if curve and np.isfinite([self.levels(curve), curve.y]).all() else None


def boiling_figure(view: BoilingView) -> Figure | Paragraph:
    """A sentence where nothing could be solved."""
    expected, solved = view.expected(), [(curve, style, view.of_set(curve)) for curve, style in styled(view.curves)]
    title = f"{'T' if view.pressure_kPa else 'P'}-x-y and x-y of {system(view.names)} at {view.where}"
    if expected is None and not any(own for _, _, own in solved):
        return Paragraph(f"There is no {title}: its bubble points could not be solved.", quiet=True)
    with new_canvas(FULL_WIDTH, _HEIGHT + LEGEND_ROW * (1.5 + (len(solved) + 3) // 5)) as canvas:
        envelope, diagonal = canvas.panels(2, 2, _HEIGHT, Margins(top=0.15))
        diagonal.plot([0, 1], [0, 1], color=GREY, linewidth=0.6)
        for curve, style, own in solved:
            if own:
                _draw_set(view, envelope, diagonal, own, style, _azeotropes(view, curve))
        if expected:
            _draw_estimate(view, envelope, diagonal, expected)
        name = shortened(view.names[0], 30)
        envelope.set(xlim=(0, 1), xlabel=f"x and y ({name}), mol/mol", ylabel="T, K" if view.pressure_kPa else "P, kPa")
        diagonal.set(xlim=(0, 1), ylim=(0, 1), xlabel=f"x ({name}), mol/mol", ylabel=f"y ({name}), mol/mol")
        canvas.legend(columns=5 if len(solved) < 3 else 4)
        svg = canvas.svg()
    sentences = [
        f"On the left, the {'lower' if view.pressure_kPa else 'upper'} line of each is the liquid, and the other the "
        "vapour, which is taken as ideal.",
        *(text for curve, _, own in solved for text in _of_set(view, curve, own)),
        *([_of_estimate(expected)] if expected else []),
    ]
    return Figure(svg, title, " ".join(sentences), subject=subject_of(view.names, view.pressure_kPa))


def subject_of(names: Sequence[str], pressure_kPa: float | None) -> str:
    return f"{'isobar' if pressure_kPa else 'isotherm'} of {system(names)}"


def subject_showing(finding: Finding) -> str | None:
    """That of the figure which shows a finding on how a pair boils."""
    about = finding.evidence
    is_of_boiling = about.get("pressure_kPa") or (about.get("kind") in _KINDS and about.get("limit"))
    is_shown = is_of_boiling and {"components", "temperature_K"} <= about.keys() and "dataset" not in about
    return subject_of(about["components"], about.get("pressure_kPa")) if is_shown else None


def _azeotropes(view: BoilingView, curve: Curve) -> list[Azeotrope]:
    return [
        each
        for each in curve.azeotropes
        if tuple(each.components) == curve.names
        if (
            abs(each.pressure_kPa / view.pressure_kPa - 1.0) < 1e-4
            if view.pressure_kPa
            else abs(each.temperature_K - view.temperature_K) < 0.01
        )
    ]


def _draw_set(
    view: BoilingView, envelope: Axes, diagonal: Axes, own: BoilingCurve, style: Style, found: Sequence[Azeotrope]
) -> None:
    levels, colour = view.levels(own), style["color"]
    envelope.plot(own.x, levels, **style)
    envelope.plot(own.y, levels, linewidth=0.8, **style)
    diagonal.plot(own.x, own.y, **style)
    if own.gap:
        middle = sum(own.gap) / 2.0
        level, y = (float(np.interp(middle, own.x, each)) for each in (levels, own.y))
        envelope.plot([min(own.gap[0], y), max(own.gap[1], y)], [level] * 2, color=colour, linewidth=0.8)
        envelope.plot(own.gap, [level] * 2, color=colour, label="two liquids and vapour", **_IN_THE_GAP)
    if found:
        x = [each.x[0] for each in found]
        heights = [each.temperature_K if view.pressure_kPa else each.pressure_kPa for each in found]
        envelope.plot(x, heights, color=colour, label="azeotrope", **_AZEOTROPE)
        diagonal.plot(x, x, color=colour, **_AZEOTROPE)


def _draw_estimate(view: BoilingView, envelope: Axes, diagonal: Axes, expected: ExpectedBoiling) -> None:
    curve, levels = expected.curve, view.levels(expected.curve)
    envelope.plot(curve.x, levels, curve.y, levels, **ESTIMATE_LINE)
    diagonal.plot(curve.x, curve.y, **ESTIMATE_LINE)
    envelope.fill_between(curve.x, *level_band(view, expected), **ESTIMATE_BAND)
    ln_ratio = np.log(curve.x / (1.0 - curve.x))
    low, high = (fraction_of(ln_ratio + end) for end in band_of(expected.volatility))
    diagonal.fill_between(curve.x, low, high, **ESTIMATE_BAND)


def level_band(view: BoilingView, expected: ExpectedBoiling) -> tuple[Array, Array]:
    """Of the bubble point. The estimate has it in ln P, which Clausius and Clapeyron's slope turns into T."""
    curve, spread = expected.curve, BAND * expected.pressure.uncertainties
    levels = view.levels(curve)
    if not view.pressure_kPa:
        return levels * np.exp(-spread), levels * np.exp(spread)
    share = np.minimum(spread / (levels * curve.ln_pressure_slope(pressures_of(view.antoine))), 0.5)
    return levels / (1.0 + share), levels / (1.0 - share)


def _of_set(view: BoilingView, curve: Curve, own: BoilingCurve | None) -> Iterator[str]:
    whose, name = f"“{curve.label}”" if len(view.curves) > 1 else "The set", view.names[0]
    if own is None:
        yield f"{whose} is left out, as its bubble points could not be solved."
    elif own.gap:
        ends = " and ".join(map(words.fraction, own.gap))
        yield f"{whose} boils as two liquids between x({name}) = {ends}."
    found = [
        f"x({name}) = {words.fraction(each.x[0])} and "
        + (f"{each.temperature_K:.1f} K" if view.pressure_kPa else f"{number(each.pressure_kPa)} kPa")
        for each in _azeotropes(view, curve)
    ]
    if found:
        yield f"{whose} has an azeotrope at {', and at '.join(found)}."


def _of_estimate(expected: ExpectedBoiling) -> str:
    sources = expected.pressure.sources
    grounds = f"rests on {words.papers(sources)}" if sources else "is a prediction by UNIFAC, not a measurement"
    return (
        f"The best estimate {grounds}. Nine measurements in ten should lie in the grey bands of its bubble point and "
        "its y; a set may stray somewhat further before it is doubtful."
    )


def boiling_views(entry: ReportEntry) -> list[BoilingView]:
    """Those that findings describe, and then the other distillations, the worst first.

    A set with data has figures of those, and these only at a pressure that was asked for.
    """
    audit = entry.audit
    found = [each.evidence for each in audit.findings if subject_showing(each)]
    wanted = [(about["components"], about.get("pressure_kPa"), [about["temperature_K"]]) for about in found]
    wanted += [
        (use.components, use.pressure_kPa, use.temperature_K)
        for use in worst_first(audit.uses)
        if use.use == "distillation" and use.support != "data" and (use.pressure_kPa or audit.support != "data")
    ]
    views: dict[str, BoilingView] = {}
    for (a, b), pressure_kPa, kelvins in wanted:
        if (subject := subject_of((a, b), pressure_kPa)) not in views and (antoine := antoine_of(entry.case, (a, b))):
            warmest_K = kelvins[-1] if boils_at(entry.case, antoine, kelvins[-1]) else kelvins[0]
            curves = [Curve("this set", entry.mixture, (a, b), audit.azeotropes)]
            views[subject] = BoilingView((a, b), antoine, pressure_kPa, warmest_K, curves, estimate_for(entry, (a, b)))
    return list(views.values())


def _figures(entry: ReportEntry) -> Iterator[Block]:
    views = boiling_views(entry)
    yield from map(boiling_figure, views[:MOST_FIGURES])
    if views and entry.parameters.vapour not in (None, "ideal"):
        yield Paragraph("The azeotropes are those with the set's own vapour, so a star may lie off its curve.", True)
    if rest := len(views[MOST_FIGURES:]):
        yield Paragraph(f"The worst are drawn, and {counted(rest, 'more boiling curve')} left out.", quiet=True)


BOILING_TOPIC = Topic("How it boils", (_figures,))
