"""A parameter set, checked against its model, its components and the data that it claims."""

from collections.abc import Mapping
from typing import get_args

from auditor.models.catalogue import MODELS
from auditor.models.model import Model
from auditor.quoting import KeyPath, listed, quoted
from auditor.study.description import Dataset, EnergyUnit, ParameterSet, Reported
from auditor.study.kinds import KINDS, PERCENT
from auditor.study.needs import keys_of_vapour
from auditor.study.validation._on_record import MELTING_KEYS
from auditor.study.validation._pairs import build_pairs, check_each_pair_once, temperature_range
from auditor.study.validation._salts import as_salts, check_adjustments, check_salt_data, require_solvent_properties
from auditor.study.validation.components import MOLAR_MASS, Components
from auditor.study.validation.faults import Faults
from auditor.study.validation.schema import SetKeys


class SetBuilder:
    """`datasets` holds None for a dataset that was refused."""

    def __init__(
        self, components: Components, datasets: Mapping[str, Dataset | None], faults: Faults, lookups_may_fail: bool
    ) -> None:
        self._components = components
        self._datasets = datasets
        self._faults = faults
        self._lookups_may_fail = lookups_may_fail

    def build(self, keys: SetKeys, path: KeyPath) -> ParameterSet | None:
        faults = self._faults
        if not faults.check_known((*path, "model"), "model", keys.model, MODELS):
            return None
        model = MODELS[keys.model]
        self._check_unit(keys, (*path, "unit"))
        names: list[str] | None = None
        if self._components.usable((*path, "components"), keys.components):
            names = keys.components
            if model.has_ions:
                names = as_salts(names, self._components, (*path, "components"), faults)
        if names is not None:
            keys = keys if names == keys.components else keys.model_copy(update={"components": names})
            self._check_members(keys, model, path)
        return ParameterSet(
            id=keys.id,
            model=keys.model,
            components=tuple(keys.components),
            form=keys.form,
            pairs=build_pairs(keys, model, (*path, "pairs"), faults),
            unit=keys.unit,
            datasets=tuple(keys.datasets or ()),
            temperature_K=temperature_range(keys.temperature_K, (*path, "temperature_K"), faults),
            reported=Reported(keys.reported.objective, keys.reported.value) if keys.reported else None,
            name_conflicts=tuple(keys.name_conflicts or ()),
            vapour=keys.vapour,
            conflicts=tuple(keys.conflicts or ()),
            set_aside=tuple(keys.set_aside or ()),
            reading=keys.reading,
            reading_note=keys.reading_note,
            pressure_kPa=keys.pressure_kPa,
            databank=keys.databank,
        )

    def _check_members(self, keys: SetKeys, model: Model, path: KeyPath) -> None:
        known, owner = self._components.by_name, f"{model.label} set {quoted(keys.id)}"
        solvents = [name for name in keys.components if not (model.has_ions and known[name].ions)]
        ions = dict.fromkeys(ion for name in keys.components if name not in solvents for ion, _ in known[name].ions)
        species = [*solvents, *ions]
        if not all(ion in known for ion in ions):  # refused already, with the salt
            return
        check_each_pair_once(keys, species, (*path, "pairs"), self._faults)
        check_adjustments(keys, model, solvents, (*path, "pairs"), self._faults)
        self._check_claims(keys, model, path)
        for attribute in model.needed(keys.form):
            for name in species:
                self._components.require(name, attribute, owner, self._lookups_may_fail)
        if model.has_ions:
            require_solvent_properties(keys.components, self._components, owner)

    def _check_unit(self, keys: SetKeys, path: KeyPath) -> None:
        if keys.form == "energy" and keys.unit is None:
            mend = f"Add unit, as one of {listed(get_args(EnergyUnit))}."
            self._faults.add(path, "The unit of the energies is missing.", mend)
        elif keys.form != "energy" and keys.unit is not None:
            mend = 'Remove it, or use form = "energy" if the parameters are energies.'
            self._faults.add(path, f'The form "{keys.form}" takes no unit.', mend)

    def _check_claims(self, keys: SetKeys, model: Model, path: KeyPath) -> None:
        ids = keys.datasets or []
        if not self._faults.check_names((*path, "datasets"), "dataset", ids, self._datasets):
            return
        claimed = [dataset for dataset_id in ids if (dataset := self._datasets[dataset_id])]
        for dataset in claimed:
            if foreign := [name for name in dataset.components if name not in keys.components]:
                message = f"The dataset {quoted(dataset.id)} holds {listed(foreign)}, which the set lacks."
                mend = "Add the component and its pairs to the set, or do not claim this dataset."
                self._faults.add((*path, "datasets"), message, mend)
            if model.has_ions:
                check_salt_data(dataset, self._components, (*path, "datasets"), self._faults)
            self._require_properties(dataset, keys)
        if keys.reported and keys.reported.objective.startswith("rmsd_mass"):
            for name in keys.components:
                self._components.require(name, MOLAR_MASS, f"reported RMSD of set {quoted(keys.id)}")
        if keys.reported and len(claimed) == len(ids):
            self._check_objective(keys.reported.objective, claimed, (*path, "reported"))

    def _require_properties(self, dataset: Dataset, keys: SetKeys) -> None:
        require, may_fail = self._components.require, self._lookups_may_fail
        for name in dataset.components if dataset.traits.boiling else ():
            if (component := self._components.by_name[name]).evaporates:
                require(name, "antoine", f"bubble point in dataset {quoted(dataset.id)}", may_fail)
                for key in keys_of_vapour(component, keys.vapour):
                    require(name, key, f'vapour "{keys.vapour}" of set {quoted(keys.id)}', may_fail)
        if dataset.solute is not None:
            for key in MELTING_KEYS:
                require(dataset.solute, key, f"solubility in dataset {quoted(dataset.id)}", may_fail)

    def _check_objective(self, objective: str, claimed: list[Dataset], path: KeyPath) -> None:
        measure = objective.removesuffix(PERCENT)
        needs_vapour = measure == "mean_abs_dy"
        if not any(measure in d.traits.objectives and (d.points[0].vapour or not needs_vapour) for d in claimed):
            kinds = " or ".join(kind.name for kind in KINDS.values() if measure in kind.objectives)
            data = f"{kinds} data" + (" with y columns" if needs_vapour else "")
            message = f'The objective "{objective}" is one of {data}, and the set claims none.'
            self._faults.add(path, message, "List the data in datasets, correct the objective, or remove it.")
