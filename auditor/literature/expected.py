"""What the best estimate expects of a pair for each use: how it boils, how far it splits, and its dilute ends."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from auditor.equilibrium.binary import BoilingCurve, Gap, boiling_at, gap_of, isobar
from auditor.equilibrium.vapour_phase import VapourPressures
from auditor.literature.estimate import BestEstimate, Estimated
from auditor.literature.mixing import MixingFact
from auditor.literature.targets import Sums, Target, bubble, curvature, dilute, gibbs, volatility
from auditor.models.model import Array

Antoine = tuple[tuple[float, float, float], ...]  # a, b and c of each

ACROSS = np.linspace(0.0, 1.0, 21)
_SCATTER_IN_LN_P = 0.005  # of measured pressures, with that of the pure liquids' vapour pressures
_IF_WIDE_BOILING = 0.005  # times the square of ln relative volatility: a small error in x is then a large one in P


@dataclass(frozen=True)
class ExpectedBoiling:
    """The values of the two `Estimated` are those of the curve: ln P, and ln of the relative volatility."""

    curve: BoilingCurve
    pressure: Estimated
    volatility: Estimated


def pressures_of(constants: Antoine) -> VapourPressures:
    return VapourPressures(*np.array(constants).T)


class Expected:
    """Fractions are those of the first compound of the pair's key. Many sets share a pair, so answers are kept."""

    def __init__(
        self,
        estimate: BestEstimate,
        mixing_at: Callable[[float], MixingFact | None],
        measured_solubility: Callable[[float, int], Estimated | None],
    ) -> None:
        self.estimate, self._mixing_at, self.measured_solubility = estimate, mixing_at, measured_solubility
        self.gap, self.solubility = lru_cache(16)(self._gap), lru_cache(16)(self._solubility)
        self.isobar, self.isotherm = lru_cache(4)(self._isobar), lru_cache(8)(self._isotherm)
        self.ln_gamma_inf = lru_cache(16)(self._ln_gamma_inf)

    def _gap(self, temperature_K: float) -> Gap | None:
        if (gap := gap_of(self.estimate.ln_gamma, temperature_K)) is None:
            return None
        fact = self._mixing_at(float(round(temperature_K)))
        return None if fact and fact.mixing == "miscible" else gap

    def _ln_gamma_inf(self, temperature_K: float, solute: int) -> Estimated:
        return self.estimate.of(Sums([Target(dilute(temperature_K, solute))]))

    def _solubility(self, temperature_K: float, solute: int) -> Estimated | None:
        """ln x of one compound in the liquid that is lean in it. None where the estimate has no gap.

        A change dg in gE/RT moves an end of the gap by (the secant of dg less its slope there) over the curvature.
        That magnifies what a smooth gE cannot follow, so a solubility that was measured there is taken as it is.
        """
        if measured := self.measured_solubility(temperature_K, solute):
            return measured
        if (gap := self.gap(temperature_K)) is None:
            return None
        x, lean, width = gap[solute], (gap[0], 1.0 - gap[1])[solute], gap[1] - gap[0]
        secant = gibbs(temperature_K, gap[1], 1.0 / width) + gibbs(temperature_K, gap[0], -1.0 / width)
        moved = self.estimate.of(Sums([Target((*secant, (temperature_K, x, -1.0, 1.0)))]))
        bent = self.estimate.of(Sums([Target(curvature(temperature_K, float(np.log(x / (1.0 - x)))))]))
        uncertainties = moved.uncertainties * (1.0 - lean) / max(1.0 + float(bent.values[0]), 0.02)
        return replace(moved, values=np.log([lean]), uncertainties=uncertainties)

    def _isobar(self, constants: Antoine, pressure_Pa: float) -> ExpectedBoiling | None:
        curve = isobar(self.estimate.ln_gamma, pressures_of(constants), ACROSS, pressure_Pa, self.gap)
        return self.along(curve) if curve else None

    def _isotherm(self, constants: Antoine, temperature_K: float) -> ExpectedBoiling:
        return self.along(self.at(constants, ACROSS, np.full(len(ACROSS), temperature_K), self.gap(temperature_K)))

    def at(self, constants: Antoine, x: Array, temperature_K: Array, gap: Gap | None) -> BoilingCurve:
        return boiling_at(self.estimate.ln_gamma, pressures_of(constants), x, temperature_K, gap)

    def along(self, curve: BoilingCurve) -> ExpectedBoiling:
        """Over two liquids, each compound's activity is best known in the liquid that is rich in it."""
        pressures, volatilities = [], []
        for kelvin, x, liquid, y in np.column_stack([curve.temperature_K, curve.x, curve.liquid, curve.y]).tolist():
            if curve.gap is None or x == liquid:
                pressures.append(Target(bubble(kelvin, x, y)))
                volatilities.append(Target(volatility(kelvin, x)))
            else:
                (low, high), width = curve.gap, curve.gap[1] - curve.gap[0]
                share = (y - low) / width  # the common tangent, read at y
                pressures.append(Target(gibbs(kelvin, low, 1.0 - share) + gibbs(kelvin, high, share)))
                volatilities.append(Target(gibbs(kelvin, low, -1.0 / width) + gibbs(kelvin, high, 1.0 / width)))
        pressure, ratio = (self.estimate.of(Sums(each)) for each in (pressures, volatilities))
        other = ratio.alternative if ratio.sources == pressure.sources else 0.0
        wide = min(abs(float(curve.ln_volatility.mean())), 5.0)
        spread = np.hypot(pressure.uncertainties, _SCATTER_IN_LN_P + _IF_WIDE_BOILING * np.square(wide))
        return ExpectedBoiling(
            curve,
            replace(pressure, values=curve.ln_pressure, uncertainties=spread),
            replace(pressure, values=curve.ln_volatility, uncertainties=ratio.uncertainties, alternative=other),
        )
