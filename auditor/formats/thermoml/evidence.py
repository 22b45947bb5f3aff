"""What a paper says about pairs and about melting, for the literature."""

import statistics
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import PurePath

from auditor.compounds.functional_groups import associating_group, has_aliphatic_aldehyde
from auditor.compounds.identify import by_inchi_key
from auditor.formats.thermoml._compositions import NoComposition, composition
from auditor.formats.thermoml._pure_data import melting_data
from auditor.formats.thermoml._quantities import PRESSURE, TEMPERATURE, plain_rows
from auditor.formats.thermoml._sorting import AIR
from auditor.formats.thermoml._substances import is_gas, is_ionic, is_solvate
from auditor.formats.thermoml._three_phases import three_phases_of
from auditor.formats.thermoml.paper import Block, Compound, Paper
from auditor.formats.thermoml.studies import read_paper
from auditor.literature.deriving.derive import observations_in
from auditor.literature.doi import same_doi
from auditor.literature.observations import Observation
from auditor.study.description import Component, Dataset, Point, Study

_OF_ONE_LIQUID = (
    "Mass density",
    "Specific volume",
    "Excess molar volume",
    "Viscosity",
    "Kinematic viscosity",
    "Speed of sound",
    "Refractive index",
)
_REACTING = {frozenset(("aldehyde", "hydroxyl")), frozenset(("acid", "amine"))}


def observations_of(paper: Paper, file: str) -> list[Observation]:
    """Under its DOI, or else the name of its file."""
    by_name = {each.name: each for each in paper.compounds.values()}
    study = read_paper(paper, file).study or Study(file, paper.title, tuple(map(_bare_component, by_name.values())))
    single = [dataset for block in paper.blocks if (dataset := _single_liquids(block, paper))]
    return observations_in(
        study,
        same_doi(paper.doi) or PurePath(file).name,
        single,
        lambda binary: _says_nothing(binary, [by_name[name] for name in binary.components]),
        list(three_phases_of(paper)),
    )


def melting_of(paper: Paper) -> Iterator[tuple[str, float | None, float | None]]:
    """The InChIKey, melting point and enthalpy of fusion of each compound that melts in one form."""
    for key, forms in melting_data(paper).items():
        if len(forms) == 1 and (compound := paper.compounds.get(key)) and compound.inchikey:
            (melting,) = forms.values()
            point, enthalpy = (
                statistics.median(v for v, _ in each) if each else None
                for each in (melting.points_K, melting.enthalpies_J_mol)
            )
            yield compound.inchikey, point, enthalpy


def _bare_component(compound: Compound) -> Component:
    mass = compound.molar_mass_g_mol and compound.molar_mass_g_mol / 1e3
    return Component(compound.name, compound.cas or None, mass, inchikey=compound.inchikey or None)


def _says_nothing(binary: Dataset, compounds: Sequence[Compound]) -> bool:
    """Of a polymer, a gas, a solvate or a mineral salt. Two that react have no gE or hE, but they can still split."""
    if any(
        not each.atoms or is_gas(each) or is_solvate(each) or (is_ionic(each) and "C" not in each.atoms)
        for each in compounds
    ):
        return True
    return _react(compounds) and not (binary.kind and binary.traits.shows_two_liquids)


def _react(compounds: Sequence[Compound]) -> bool:
    groups = frozenset(map(_group, compounds))
    return groups in _REACTING or ("hydroxyl" in groups and any("anhydride" in each.name for each in compounds))


def _group(compound: Compound) -> str:
    return _group_on_record(compound.inchikey) if compound.inchikey and not is_ionic(compound) else "none"


@cache
def _group_on_record(inchikey: str) -> str:
    known = by_inchi_key(inchikey)
    if not (known and known.smiles):
        return "none"
    group = associating_group(known.smiles)
    return "none" if group == "aldehyde" and not has_aliphatic_aldehyde(known.smiles) else group


def _single_liquids(block: Block, paper: Paper) -> Dataset | None:
    """The states at which a property of one liquid was measured, as a dataset of no kind."""
    phases = {phase.name for phase in block.phases} - {AIR, "Gas"}
    measured = [each for each in block.properties if each.name.startswith(_OF_ONE_LIQUID) and each.phase == "Liquid"]
    if (
        len(set(block.compounds)) != 2
        or phases != {"Liquid"}
        or not measured
        or not set(block.compounds) <= paper.compounds.keys()
    ):
        return None
    compounds, points = {key: paper.compounds[key] for key in block.compounds}, []
    for number, row in enumerate(plain_rows(block.rows), 1):
        if TEMPERATURE in row and any(each in row for each in measured):
            with suppress(NoComposition):  # a row that is lost can only weaken the conclusion
                x = composition(row, "Liquid", compounds)
                if max(x.values()) <= 1.0:
                    points.append(
                        Point(
                            number,
                            row[TEMPERATURE],
                            (tuple(x[key] for key in compounds),),
                            None,
                            1e3 * row.get(PRESSURE, 100.0),
                        )
                    )
    return (
        Dataset(f"block-{block.number}", "", tuple(each.name for each in compounds.values()), tuple(points))
        if points
        else None
    )
