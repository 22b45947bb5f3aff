"""A pair of a set beside its best estimate, in the quantities that matter for each use.

A miss counts from the root of the sum of two squares: what the use tolerates, and a few uncertainties of the estimate.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from auditor.checks.case import Case, Conditions, once_a_case
from auditor.checks.liquid.conditions import antoine_of, conditions, holds_solid_or_ions, widest_gap
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import OnRecord, on_record
from auditor.checks.result import Comparison, Severity, UseName
from auditor.checks.temperatures import same_isotherm
from auditor.compounds.registry import is_an_acid
from auditor.equilibrium.binary import BoilingCurve, boiling_at
from auditor.literature.estimate import BAND, Estimated
from auditor.literature.expected import Antoine, ExpectedBoiling, pressures_of
from auditor.literature.targets import Sums, Target, gibbs
from auditor.models.model import Array, NotEvaluable

_Pair = tuple[str, str]

KINDS_OF: dict[UseName, tuple[str, ...]] = {
    "distillation": ("bubble_pressure", "relative_volatility", "azeotrope", "excess_gibbs", "mixing"),
    "liquid_liquid": ("mixing", "solubility"),
    "dilute": ("gamma_inf",),
}
TRACE, OF_A_TRACE = math.log(0.01), 1.5  # papers differ more on a trace, so its limits are raised to this power
_LARGE_LN_GAMMA = 2.7
_MOSTLY_DOUBT = 0.97  # of a limit, which is then four times its tolerance
LARGEST_MISS = 1e3  # stands for an overflow


def against_estimate(case: Case, pair: _Pair, at: Conditions) -> list[Comparison]:
    """Empty where nothing is known. What cannot be evaluated is left out; the check of the parameters reports it."""
    if at not in (made := _made(case)):
        record = on_record(case).get(pair)
        made[at] = compared_with(case, pair, record, at) if record and not holds_solid_or_ions(case, pair) else []
    return made[at]


@once_a_case
def _made(case: Case) -> dict[Conditions, list[Comparison]]:
    return {}


def compared_with(case: Case, pair: _Pair, record: OnRecord, at: Conditions) -> list[Comparison]:
    judge, constants, expected = _Judge(case, pair, record, at), antoine_of(case, record.names), record.facts.expected
    found: list[Comparison] = []
    if at.pressure_Pa:
        with suppress(NotEvaluable):
            if constants and (boiling := expected.isobar(constants, at.pressure_Pa)):
                found += [*judge.boiling(constants, boiling), *judge.split(at.temperatures_K[0])]
        return found
    has_isobar = len(conditions(case)[pair]) > 1
    for kelvin in sampled_temperatures(at):
        with suppress(NotEvaluable):
            if constants and not at.is_assumed and boils_at(case, constants, kelvin):
                found += judge.boiling(constants, expected.isotherm(constants, kelvin))
            elif not has_isobar:
                found += judge.excess_gibbs(kelvin)
            found += [*judge.split(kelvin), *judge.solubilities(kelvin), *judge.dilute_ends(kelvin)]
    return found


def sampled_temperatures(at: Conditions) -> list[float]:
    """The ends of the range, and of a wide one the middle too."""
    low, high = at.temperatures_K[0], at.temperatures_K[-1]
    if same_isotherm(low, high):
        return [low]
    return sorted({low, high, at.temperatures_K[len(at.temperatures_K) // 2] if high - low > 40.0 else low})


def boils_at(case: Case, constants: Antoine, temperature_K: float) -> bool:
    """Neither is a gas there, whose vapour pressure would be a fiction."""
    highest = pressures_of(constants).ln_pressure(np.array(temperature_K)).max()
    return bool(highest <= math.log(1e3 * case.limits.highest_boiling_kPa))


def binds(case: Case, at: Conditions) -> bool:
    """A set with data answers for those, and for the estimate only at a pressure that is stated."""
    return at.counts and bool(at.pressure_Pa or not case.measured)


def severity_of(case: Case, each: Comparison) -> Severity | None:
    chosen = case.policy.severities.get("literature_mismatch" if each.sources else "prediction_mismatch")
    return None if each.agrees else chosen or ("inconsistent" if each.is_grave else "doubtful")


def is_a_test(case: Case, each: Comparison) -> bool:
    """An estimate that is far less sure than the use needs would let almost any set pass."""
    spread = case.limits.uncertainties * (each.uncertainty or 0.0)
    return not each.agrees or (each.kind != "azeotrope" and spread <= _MOSTLY_DOUBT * (each.limit or 0.0))


def rounded(value: float | None) -> float | None:
    """As a comparison holds it; None for an overflow."""
    return round(value, 4) if value is not None and math.isfinite(value) else None


class _Judge:
    """It works in the order of the pair's key, and states results in that of the set."""

    def __init__(self, case: Case, pair: _Pair, record: OnRecord, at: Conditions) -> None:
        self.case, self.limits, self.pair, self.at = case, case.limits, pair, at
        self.names, self.facts, self.expected = record.names, record.facts, record.facts.expected

    def boiling(self, constants: Antoine, expected: ExpectedBoiling) -> Iterator[Comparison]:
        if not expected.pressure.is_known:
            return
        curve, limits = expected.curve, self.limits
        gap = widest_gap(self.case.mixture, self.names, float(curve.temperature_K[1:-1].min()))
        with np.errstate(all="ignore"):  # what overflows counts as the largest miss
            ln_gamma = self.case.mixture.of_binary(self.names)
            own = boiling_at(ln_gamma, pressures_of(constants), curve.x, curve.temperature_K, gap)
            tolerances = limits.bubble_pressure_doubtful, limits.bubble_pressure_inconsistent
            pressure = self._mean("bubble_pressure", curve, own.ln_pressure, expected.pressure, 1, *tolerances)
            yield pressure
            tolerated = math.log(limits.volatility_doubtful)
            yield self._mean("relative_volatility", curve, own.ln_volatility, expected.volatility, 0, tolerated)
            yield from self._azeotrope(own, expected)

    def _mean(
        self, kind: str, curve: BoilingCurve, own: Array, expected: Estimated, margin: int, *tolerances: float
    ) -> Comparison:
        """The mean miss decides, and the worst point is shown. `margin` leaves out the pure ends."""
        inner = slice(margin, len(own) - margin)
        misses = min(_misses(own, expected), key=lambda each: each[inner].mean())
        k, uncertainty = margin + int(misses[inner].argmax()), float(expected.uncertainties[inner].mean())
        is_turned = kind == "relative_volatility" and self.names != self.pair
        shift = math.log(1e3) if kind == "bubble_pressure" else 0.0
        wanted, given = ((float(each[k]) - shift) * (-1.0 if is_turned else 1.0) for each in (expected.values, own))
        made = self._made(kind, float(curve.temperature_K[k]), expected, wanted, given)
        return replace(self._graded(made, float(misses[inner].mean()), uncertainty, *tolerances), x=self._x(curve.x[k]))

    def _azeotrope(self, own: BoilingCurve, expected: ExpectedBoiling) -> Iterator[Comparison]:
        """An azeotrope is lost, invented or misplaced where the set makes the wrong compound the more volatile."""
        curve, volatility = expected.curve, expected.volatility
        roots, wanted = own.azeotropes, curve.azeotropes
        # Where it lies turns on the vapour, which is taken as ideal.
        is_ideal = not any(map(is_an_acid, self.facts.pair)) and curve.ln_pressure.mean() < math.log(
            1e3 * self.limits.ideal_vapour_kPa
        )
        if not ((roots or wanted) and is_ideal):
            return
        is_clear = np.abs(curve.ln_volatility) > BAND * volatility.uncertainties
        is_clear &= curve.ln_volatility * (curve.ln_volatility + volatility.alternative) > 0.0
        is_reversed = is_clear & (own.ln_volatility * curve.ln_volatility < 0.0)
        misses = np.nan_to_num(np.abs(own.ln_volatility - curve.ln_volatility), nan=0.0, posinf=LARGEST_MISS)
        if len(roots) == len(wanted) and np.abs(np.subtract(roots, wanted)).max() <= self.limits.fact_azeotrope_dx:
            is_reversed[:] = False
        tolerated = self.limits.fact_azeotrope_volatility
        k = int(
            (is_reversed * misses / np.hypot(tolerated, self.limits.uncertainties * volatility.uncertainties)).argmax()
        )
        kelvin = float(np.interp((wanted or roots)[0], curve.x, curve.temperature_K))
        real, given = (self._x(x[0]) if x else None for x in (wanted, roots))
        made = self._made("azeotrope", kelvin, volatility, real, given)
        if wanted and len(roots) > len(wanted):
            made = replace(made, x=self._x(max(roots, key=lambda root: abs(root - wanted[0]))))
        yield self._graded(made, float(is_reversed[k] * misses[k]), float(volatility.uncertainties[k]), tolerated)

    def excess_gibbs(self, kelvin: float) -> Iterator[Comparison]:
        """In place of a boiling curve, for a pair that was seen to boil but whose vapour pressures are not at hand."""
        if not any(each.kind == "excess_gibbs" for each in self.facts.observations):
            return
        if (expected := self.facts.estimate.of(Sums([Target(gibbs(kelvin))]))).sources:
            value, own = (
                float(expected.values[0]),
                float(self.case.mixture.of(self.names, kelvin).ln_gamma([0.5, 0.5]).mean()),
            )
            made, miss = (
                self._made("excess_gibbs", kelvin, expected, value, own),
                float(_misses(np.array([own]), expected)[0][0]),
            )
            tolerances = self.limits.fact_gE_doubtful, self.limits.fact_gE_inconsistent
            yield self._graded(made, miss, float(expected.uncertainties[0]), *tolerances)

    def split(self, kelvin: float) -> Iterator[Comparison]:
        """A gap that the set lacks, and that is beyond doubt though nobody measured it there."""
        fact = knowledge(self.case)[self.pair].fact_at(kelvin)
        is_sure = fact and fact.mixing == "partial" and not (fact.sources or fact.is_marginal)
        if is_sure and widest_gap(self.case.mixture, self.names, kelvin) is None:
            made = self._made("mixing", kelvin, self.facts.estimate.least_curvature(kelvin), None, None)
            yield replace(made, expected="partial", calculated="miscible", agrees=False)

    def solubilities(self, kelvin: float) -> Iterator[Comparison]:
        """Only measured ones: a small error in gE moves a gap far, and the dilute ends are compared anyway."""
        fact = self.facts.mixing_at(kelvin)
        if (
            not (fact and fact.mixing == "partial")
            or (gap := widest_gap(self.case.mixture, self.names, kelvin)) is None
        ):
            return
        for solute in (0, 1):
            if (expected := self.expected.measured_solubility(kelvin, solute)) is None:
                continue
            value, uncertainty = float(expected.values[0]), float(expected.uncertainties[0])
            own = math.log(max(1.0 - gap[1] if solute else gap[0], 1e-300))
            power = OF_A_TRACE if value < TRACE else 1.0
            doubtful = power * math.log(self.limits.fact_solubility_doubtful)
            if not fact.is_marginal:  # a large solubility can be far off in x and yet near as a ratio
                step = math.copysign(self.limits.fact_solubility_dx, own - value) * math.exp(min(-value, 50.0))
                doubtful = min(doubtful, abs(math.log1p(step))) if step > -1.0 else doubtful
            made = self._made("solubility", kelvin, expected, value, own, self.names[solute])
            inconsistent = power * math.log(self.limits.fact_solubility_inconsistent)
            yield self._graded(made, abs(own - value), uncertainty, doubtful, inconsistent)

    def dilute_ends(self, kelvin: float) -> Iterator[Comparison]:
        limits = self.limits
        for solute, own in enumerate(self.case.mixture.of(self.names, kelvin).ln_gamma_inf()):
            if not (expected := self.expected.ln_gamma_inf(kelvin, solute)).is_known:
                continue
            value = float(expected.values[0])
            made = self._made("gamma_inf", kelvin, expected, value, own, self.names[solute])
            miss = float(np.min(_misses(np.array([own]), expected)))
            # A large gamma is the inverse of a trace solubility, and is as hard to measure and to fit.
            power = min(max(value / _LARGE_LN_GAMMA, 1.0), 2.0)
            doubtful, inconsistent = math.log(limits.fact_gamma_doubtful), math.log(limits.fact_gamma_inconsistent)
            yield self._graded(made, miss, float(expected.uncertainties[0]), power * doubtful, power * inconsistent)

    def _x(self, x: float) -> float:
        return round(float(x if self.names == self.pair else 1.0 - x), 4)

    def _made(
        self,
        kind: str,
        kelvin: float,
        by: Estimated,
        expected: float | None,
        own: float | None,
        solute: str | None = None,
    ) -> Comparison:
        return Comparison(
            list(self.pair),
            kind,
            round(kelvin, 2),
            by.standing,
            rounded(expected),
            rounded(own),
            agrees=True,
            at_own_temperature=self.at.counts,
            sources=by.sources,
            solute=solute,
            pressure_kPa=self.at.pressure_Pa and self.at.pressure_Pa / 1e3,
        )

    def _graded(
        self,
        made: Comparison,
        miss: float,
        uncertainty: float,
        doubtful: float,
        inconsistent: float = math.inf,
    ) -> Comparison:
        spread = self.limits.uncertainties * uncertainty
        limit = max(math.hypot(doubtful, spread), 1e-9)
        return replace(
            made,
            agrees=miss <= limit,
            miss=round(miss, 4),
            uncertainty=round(uncertainty, 4),
            limit=round(limit, 4),
            is_grave=made.standing == "firm" and miss > max(math.hypot(inconsistent, 2.0 * spread), limit),
        )


def _misses(own: Array, expected: Estimated) -> list[Array]:
    """From the estimate, and from its alternative: a set is not faulted for siding with that."""
    return [
        np.nan_to_num(np.abs(own - values), nan=LARGEST_MISS, posinf=LARGEST_MISS)
        for values in (expected.values, expected.values + expected.alternative)
    ]
