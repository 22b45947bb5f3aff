"""A set in another form, with the same activity coefficients."""

import math
from dataclasses import replace

from auditor.errors import InputError, Problem
from auditor.mixture.mixture import KELVIN_PER_UNIT, Mixture
from auditor.study.description import Parameter, ParameterSet, Study

_VOLUME = "molar_volume_m3_mol"


def in_aspen_form(study: Study, parameters: ParameterSet) -> ParameterSet:
    """Exact at every temperature."""
    if parameters.form == "aspen":
        return parameters
    if any(pair.k_solvent for pair in parameters.pairs):
        raise _refusal(study, parameters, "Aspen's form has no place for its k terms.", "Export it as it is.")
    model = Mixture(study, parameters).model
    constant, inverse, _, linear = list(model.aspen_letters[:4])
    sign = -1.0 if model.exponential else 1.0

    def table(value: Parameter, i: str, j: str) -> dict[str, float]:
        terms = value if isinstance(value, tuple) else (value,) if isinstance(value, float) else ()
        if parameters.unit is None:
            return {constant: math.log(terms[0]) if model.exponential else terms[0]}
        if any(terms[3:]):
            raise _refusal(study, parameters, "Aspen's form has no term for an energy in T^3.", "Export it as it is.")
        found = {
            k: sign * term * KELVIN_PER_UNIT[parameters.unit]
            for k, term in zip((inverse, constant, linear), terms, strict=False)
        }
        if _VOLUME in model.energy_form_needs:
            found[constant] = found.get(constant, 0.0) + _ln_volume_ratio(study, parameters, i, j)
        return dict(sorted(found.items()))

    pairs = tuple(
        replace(pair, ij=table(pair.ij, pair.i, pair.j), ji=table(pair.ji, pair.j, pair.i)) for pair in parameters.pairs
    )
    return replace(parameters, form="aspen", unit=None, pairs=pairs)


def as_constant_energies(study: Study, parameters: ParameterSet, temperature_K: float | None) -> ParameterSet:
    """In cal/mol. Energies that are not constant already are taken at one temperature, and hold only there."""
    mixture = Mixture(study, parameters)
    if mixture.model.has_ions:
        raise _refusal(study, parameters, "This format has no electrolyte model.", "Export it as a study file.")
    for pair in parameters.pairs:
        if pair.alpha_ji not in (None, pair.alpha):
            message = f"This format has one alpha for a pair, and that of {pair.i} + {pair.j} differs by direction."
            raise _refusal(study, parameters, message, "Export it as a study file.")
        if pair.missing:
            message = f"The pair {pair.i} + {pair.j} has no parameters, and this format would show zeros for it."
            raise _refusal(study, parameters, message, "Give or fit that pair, or export a study file.")
    constant = parameters.form == "energy" and all(isinstance(v, float) for p in parameters.pairs for v in (p.ij, p.ji))
    own = {
        *(parameters.temperature_K or ()),
        *(end for pair in parameters.pairs for end in pair.temperature_K or ()),
        *(p.temperature_K for d in parameters.datasets for p in study.dataset(d).points),
    }
    if not constant and temperature_K is None and len(own) != 1:
        message = "This format takes constant energies, and the set holds for no one temperature."
        raise _refusal(study, parameters, message, "Choose one with --temperature, or export Aspen's form.")
    kelvin = temperature_K or min(own, default=300.0)
    at, pairs = mixture.interactions(kelvin), []
    takes_volumes = _VOLUME in mixture.model.energy_form_needs and parameters.form != "energy"
    for pair in parameters.pairs:
        i, j = mixture.index[pair.i], mixture.index[pair.j]
        shift = _ln_volume_ratio(study, parameters, pair.i, pair.j) if takes_volumes else 0.0
        ij, ji = (
            float(f"{e * kelvin / KELVIN_PER_UNIT['cal/mol']:.13g}")
            for e in (at.energy[i, j] + shift, at.energy[j, i] - shift)
        )
        alpha = None if pair.alpha is None else float(at.alpha[i, j])
        limits = pair.temperature_K if constant else None
        pairs.append(replace(pair, ij=ij, ji=ji, alpha=alpha, alpha_ji=None, temperature_K=limits))
    stated = (min(own), max(own)) if own else None
    return replace(
        parameters,
        form="energy",
        unit="cal/mol",
        pairs=tuple(pairs),
        temperature_K=stated if constant else (kelvin, kelvin),
        pressure_kPa=parameters.pressure_kPa if constant else None,
    )


def _ln_volume_ratio(study: Study, parameters: ParameterSet, i: str, j: str) -> float:
    one, other = (study.component(name).molar_volume_m3_mol for name in (i, j))
    if not (one and other):
        raise _refusal(study, parameters, "Wilson's energies need the molar volumes.", "Give molar_volume_cm3_mol.")
    return math.log(other / one)


def _refusal(study: Study, parameters: ParameterSet, message: str, mend: str) -> InputError:
    return InputError(study.file, [Problem(f'set "{parameters.id}"', message, mend)])
