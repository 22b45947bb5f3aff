"""Compile or load every kernel now, so that processes started afterwards find them in the cache."""

import numpy as np

from auditor.equilibrium._flash import flash
from auditor.equilibrium._gaps import binary_shape, flat_stretch
from auditor.equilibrium._phase_map import EDGES, map_ternary
from auditor.equilibrium._stability import Effort
from auditor.equilibrium._surface import Surface
from auditor.equilibrium._tie_lines import nearest_tie_line
from auditor.models._model import Interactions
from auditor.models._nrtl import NRTL


def warm_up() -> None:
    one_gap = np.array([[0.0, 2.0, 0.0], [2.0, 0.0, 0.0], [0.0, 0.0, 0.0]])
    surface = Surface(NRTL.terms(Interactions(one_gap, np.full((3, 3), 0.2), {})))
    effort, feed = Effort(1e-7, 100_000), np.array([0.45, 0.45, 0.1])
    edges = {edge: binary_shape(surface.restricted_to(edge)) for edge in EDGES}
    flat_stretch(surface.restricted_to((0, 1)), edges[0, 1].gaps[0], 1e-4)
    map_ternary(surface, edges, effort)
    nearest_tie_line(surface, flash(surface, feed, effort).liquids)
    surface.ln_gamma_slopes(feed)
