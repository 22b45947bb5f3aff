"""Stability of a liquid with a salt, by sampling: nothing here is a proof.

Electrolyte UNIQUAC breaks Gibbs-Duhem a little, so its tangent-plane distance dips below zero next to
every liquid. The test is therefore that of its meaning: is there a liquid in which every activity is lower?
"""

from collections.abc import Callable

import numpy as np

from auditor.models._model import Array

_SAMPLES = 400
_ZOOMS = 5


def lowest_other_liquid(
    ln_activity: Callable[[Array], Array], feed: Array, salts: list[int], most_salt: float
) -> tuple[float, Array]:
    """The least, over liquids with up to `most_salt`, of the largest rise in any ln a; and that liquid.

    Under zero, the feed splits. What the feed lacks stays absent.
    """
    present, rng = np.flatnonzero(feed > 0.0), np.random.default_rng(0)
    reference = ln_activity(feed[None])[0, present]
    least, best = 0.0, feed
    centres, spread = np.log(feed[present])[None], 3.0
    for _ in range(_ZOOMS):
        ln_w = centres[rng.integers(len(centres), size=_SAMPLES)] + spread * rng.normal(size=(_SAMPLES, len(present)))
        w = np.zeros((_SAMPLES, len(feed)))
        w[:, present] = np.exp(ln_w) / np.exp(ln_w).sum(axis=1, keepdims=True)
        w = w[w[:, salts].sum(axis=1) <= most_salt]
        if not len(w):
            break
        rises = np.nan_to_num((ln_activity(w)[:, present] - reference).max(axis=1), nan=np.inf)
        if rises.min() < least:
            least, best = float(rises.min()), w[rises.argmin()]
        # Next to the feed every rise is small, so what is promising is a small rise for its distance.
        promise = rises / np.abs(np.log(w[:, present] / feed[present])).max(axis=1) ** 2
        centres, spread = np.log(w[np.argsort(promise)[:10]][:, present]), 0.35 * spread
    return least, best
