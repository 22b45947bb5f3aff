"""A set from the names of two compounds."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from auditor.checks.audit import audit_set
from auditor.checks.policy import Policy
from auditor.compounds.registry import identity_of, is_an_acid, registered
from auditor.errors import refusal
from auditor.fitting.options import FitOptions
from auditor.fitting.refit import fit_set, study_of
from auditor.fitting.requests import Request
from auditor.fitting.result import Refit
from auditor.formats.load import load
from auditor.formats.simulators.chemsep import as_ipd
from auditor.formats.study_file import save
from auditor.formats.text import write_whole
from auditor.models.catalogue import MODELS
from auditor.study.description import Study
from auditor.study.validation.build import build_study
from auditor.study.validation.rewriting import with_sets

PAIR_MODELS = ("nrtl", "uniquac", "wilson")
ENDINGS = (".toml", ".json", ".ipd")


def set_from_names(
    names: tuple[str, str],
    model: str,
    temperature_K: float | None,
    pressure_kPa: float | None,
    policy: Policy,
    out: Path | None = None,
) -> Refit:
    """With `out` the set is written there, and the study and the audit are those of the file as it is read again."""
    title = " + ".join(names)
    if model not in PAIR_MODELS:
        raise refusal("model", f'A set of two names cannot be "{model}".', f"Choose from {', '.join(PAIR_MODELS)}.")
    if not all(map(str.strip, names)) or identity_of(names[0].strip()) == identity_of(names[1].strip()):
        raise refusal(title, "That is not a pair.", "Name two different compounds.")
    is_table = out is not None and out.suffix.lower() == ".ipd"
    study = _ideal_mixture(names, model, is_table, title)
    options = FitOptions(temperature_dependent=False if is_table else None)
    request = Request(study, study.sets[0], False, options, temperature_K=temperature_K, pressure_kPa=pressure_kPa)
    result = fit_set(request, policy)
    if (new := study_of(study, [result])) is None:
        failure = str(result.fit.failure).replace("The set names no measured data to fit, and for", "For")
        return Refit(None, [], [replace(result.fit, failure=failure)])
    new = with_sets(new, new.document["sets"], study.title)
    if out is not None:
        if is_table:
            write_whole(out, as_ipd(new, new.sets[0]))
        else:
            save(new, out)
        new = load(out)
    return Refit(new, [audit_set(new, new.sets[0], policy)], [result.fit])


def _ideal_mixture(names: tuple[str, str], model: str, is_table: bool, file: str) -> Study:
    # A simulator reads a table with r, q and volumes of its own, so the fit must use those.
    sizes = {"sizes_from": "chemsep"} if is_table and MODELS[model].needed("energy") else {}
    components = [_component(name.strip()) | sizes for name in names]
    i, j = (component["name"] for component in components)
    pair = {"i": i, "j": j, "ij": 0.0, "ji": 0.0} | ({"alpha": 0.3} if MODELS[model].has_alpha else {})
    blank = {"id": model, "model": model, "components": [i, j], "form": "energy", "pairs": [pair]}
    blank |= {"vapour": "dimers"} if any(is_an_acid(identity_of(name.strip())) for name in names) else {}
    document = {"format": 1, "title": f"{i} + {j}", "lookups_may_fail": True, "components": components}
    return build_study(document | {"sets": [blank | {"unit": "cal/mol" if is_table else "J/mol"}]}, file)


def _component(name: str) -> dict[str, Any]:
    if (entry := registered(identity_of(name))) is None:
        return {"name": name}
    numbers = entry.cas.split()
    component = {"name": entry.name or name if name in (entry.inchikey, *numbers) else name, "inchikey": entry.inchikey}
    return component | ({"cas": name if name in numbers else numbers[0]} if numbers else {})
