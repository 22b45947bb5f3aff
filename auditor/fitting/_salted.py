"""The curvature of gM/RT at measured liquids that hold a salt, for keeping them stable during a fit."""

import math
from functools import partial

import numpy as np

from auditor.checks._case import Case
from auditor.checks._vapour_shape import may_really_split
from auditor.fitting._unknowns import Unknowns
from auditor.models._model import Array
from auditor.study._liquid import Liquid

_MOST_LIQUIDS = 30
_PROBE = 1e-3


class SaltedLiquids:
    def __init__(self, liquid: Liquid, unknowns: Unknowns, x: Array, temperatures: Array) -> None:
        self.liquid, self.unknowns, self.size = liquid, unknowns, x.shape[1]
        self.x = np.maximum(x, 1e-6)
        self.x /= self.x.sum(axis=1, keepdims=True)
        changes = 1.0 + np.vstack([np.zeros(self.size), _PROBE * np.eye(self.size)])
        self.probes = (self.x[:, None] * changes).reshape(-1, self.size)
        self.temperatures = np.repeat(temperatures, self.size + 1)

    def least_curvature(self, values: Array) -> Array:
        """[vector of unknowns, liquid], scaled so that an ideal mixture has 1."""
        ln_a = self.liquid.ln_activity(self.probes, self.temperatures, partial(self.unknowns.interactions, values))
        ln_a = ln_a.reshape(len(values), len(self.x), self.size + 1, self.size)
        slopes = (ln_a[:, :, 1:] - ln_a[:, :, :1]) / math.log1p(_PROBE)  # [j, i] is d ln a_i / d ln n_j
        # Adding to every amount alike changes nothing; x gives that direction an eigenvalue of 1 in place of 0.
        matrix = np.nan_to_num(slopes + self.x[:, :, None], posinf=0.0, neginf=0.0)
        least: Array = np.linalg.eigvals(matrix).real.min(axis=2)
        return least


def salted_liquids(case: Case, unknowns: Unknowns) -> SaltedLiquids | None:
    """An even sample of them, richest in salt first; None if there are none."""
    names = case.parameters.components
    salts = [k for k, name in enumerate(names) if name not in case.mixture.molecules]
    rows = []
    for dataset in case.measured if salts else ():
        for point in dataset.points:
            given = dict(zip(dataset.components, point.liquids[0], strict=True))
            x = [given.get(name, 0.0) for name in names]
            if any(x[k] for k in salts) and not may_really_split(case, dataset, point):
                rows.append((sum(x[k] for k in salts), x, point.temperature_K))
    if not rows:
        return None
    _, sample, temperatures = zip(*sorted(rows, reverse=True)[:: math.ceil(len(rows) / _MOST_LIQUIDS)], strict=True)
    return SaltedLiquids(Liquid(case.study, case.mixture, names), unknowns, np.array(sample), np.array(temperatures))
