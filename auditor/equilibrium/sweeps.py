"""The same quantity for many parameter sets at once, which is what a regression asks for."""

import math

import numpy as np

from auditor.compiling import kernel
from auditor.equilibrium._bounds import Indices
from auditor.equilibrium._coexistence import constrained_step, workspace
from auditor.equilibrium._curvature import curvature, curvature_pieces
from auditor.equilibrium._linear import copy_rows
from auditor.models.excess import excess
from auditor.models.model import Array


@kernel
def ln_gammas(terms: Array, x: Array) -> Array:
    """[set, point, component], from terms[set] and x[point]."""
    ln_gamma = np.empty((len(terms), x.shape[0], x.shape[1]))
    for k in range(len(terms)):
        for point in range(len(x)):
            excess(terms[k], x[point], ln_gamma[k, point])
    return ln_gamma


@kernel
def ln_gammas_of_each(terms: Array, isotherm: Indices, x: Array) -> Array:
    """[set, row, component], from terms[set, isotherm[row]] and x[set, row]."""
    ln_gamma = np.empty(x.shape)
    for k in range(len(terms)):
        for row in range(len(isotherm)):
            excess(terms[k, isotherm[row]], x[k, row], ln_gamma[k, row])
    return ln_gamma


def binary_ln_gamma(terms: Array, x1: Array) -> Array:
    """[liquid, component] of one set, from terms[liquid]."""
    return np.asarray(ln_gammas_of_each(terms[None], np.arange(len(x1)), np.column_stack([x1, 1.0 - x1])[None])[0])


@kernel
def curvatures(terms: Array, grid: Array) -> Array:
    """[set, point]: the scaled curvature of each binary at each ln(x1/x2). It is 1 for an ideal mixture."""
    values = np.empty((len(terms), len(grid)))
    for k in range(len(terms)):
        pieces = curvature_pieces(terms[k])
        for point in range(len(grid)):
            values[k, point] = curvature(pieces, grid[point])[0]
    return values


@kernel
def shifts_to_equal_activities(terms: Array, ln_x: Array) -> Array:
    """[set, row, liquid, component]: the least change in x that, to first order, equalises each row."""
    rows, liquids, size = ln_x.shape
    shifts, space = np.empty((len(terms), rows, liquids, size)), workspace(liquids, size)
    here, step, no_pull = np.empty((liquids, size)), np.empty((liquids, size)), np.zeros((liquids, size))
    for k in range(len(terms)):
        for row in range(rows):
            copy_rows(ln_x[row], here)
            solved = constrained_step(terms[k], here, 1e-12, no_pull, step, space)
            for p in range(liquids):
                for i in range(size):
                    shifts[k, row, p, i] = space[0][p, i] * step[p, i] if solved else math.nan
    return shifts
