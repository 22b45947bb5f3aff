"""The keys of a study file and the kind of value that each takes. Cross-checks live elsewhere."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Tag
from pydantic_core import PydanticCustomError

from auditor.compounds.hayden_oconnell import Group
from auditor.compounds.vapour_constants import LARGEST_GYRATION_ANGSTROM
from auditor.models.catalogue import MODELS
from auditor.study.description import Databank, EnergyUnit, Form, Mixing, Reading, Vapour
from auditor.study.kinds import KINDS, OBJECTIVES
from auditor.study.pressure import HIGHEST_KPA, LOWEST_KPA

MOST_COMPONENTS = 100  # of one set or dataset
FORMAT = 1

Text = Annotated[str, Field(strict=True, pattern=r"^[^\x00]*$")]
Name = Annotated[str, Field(strict=True, pattern=r"^[^\x00]*[^\x00\s][^\x00]*$")]
Flag = Annotated[bool, Field(strict=True)]
_Finite = Annotated[float, Field(strict=True, allow_inf_nan=False)]
# Adding zero turns -0.0 into 0.0, which not every database can tell apart.
Number = Annotated[_Finite, AfterValidator(lambda value: value + 0.0)]
Positive = Annotated[_Finite, Field(gt=0)]
NotNegative = Annotated[_Finite, Field(ge=0)]
PressureUnit = Literal["Pa", "hPa", "kPa", "MPa", "mbar", "bar", "atm", "mmHg", "Torr", "psi"]

if TYPE_CHECKING:
    _KindName = str
    _Objective = str
else:
    _KindName = Annotated[
        Literal[*KINDS], BeforeValidator(lambda kind: kind.lower() if isinstance(kind, str) else kind)
    ]
    _Objective = Literal[*OBJECTIVES]

# Choosing a union's member by shape gives one error for a bad value, and not one for each member.
SHAPE_TAGS = ("<number>", "<list>", "<table>")


def _shape(value: Any) -> str:
    return SHAPE_TAGS[2 if isinstance(value, Mapping) else 1 if isinstance(value, list | tuple) else 0]


def _by_shape(expected: str) -> Discriminator:
    return Discriminator(_shape, custom_error_type="shape", custom_error_message=expected)


def _sorted(table: dict[str, Any]) -> dict[str, Any]:
    return dict(sorted(table.items()))


def _as_inchikey(text: str) -> str:
    key = text.strip().upper().removeprefix("INCHIKEY=")
    if not re.fullmatch(r"[A-Z]{14}-[A-Z]{10}-[A-Z]", key):
        raise PydanticCustomError("shape", "an InChIKey of 27 characters, such as XLYOFNOQVPJJNP-UHFFFAOYSA-N")
    return key


def _without_point(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


# Some programs write every number with a decimal point.
_WHOLE = BeforeValidator(_without_point)
_One = Annotated[Number, Tag("<number>")]
_Series = Annotated[list[Number], Field(min_length=1), Tag("<list>")]
_Range = Annotated[list[Number], Field(min_length=2, max_length=2), Tag("<list>")]
_Table = Annotated[dict[Name, Number], AfterValidator(_sorted), Tag("<table>")]
_Count = Annotated[int, Field(strict=True, ge=1, le=100), _WHOLE]
_Block = Annotated[int, Field(strict=True, ge=1), _WHOLE]
_Names = Annotated[list[Name], Field(min_length=2, max_length=MOST_COMPONENTS)]
_Radius = Annotated[_One | _Table, _by_shape("a number, or a table by coordination number")]
ParameterValue = Annotated[_One | _Series | _Table, Discriminator(_shape)]


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid")


class AntoineKeys(Keys):
    """log P = A - B/(T + C)."""

    A: Number
    B: Number
    C: Number
    log: Literal["ln", "log10"]
    pressure: PressureUnit
    temperature: Literal["K", "C"]
    min_K: Number | None = None
    max_K: Number | None = None


class DensityKeys(Keys):
    """Of the liquid, in kmol/m3: C1 / C2^(1 + (1 - T/C3)^C4)."""

    C1: Positive
    C2: Positive
    C3: Positive
    C4: Positive
    min_K: Number | None = None
    max_K: Number | None = None


class PermittivityKeys(Keys):
    """Relative permittivity: a + bT + cT^2 + dT^3."""

    a: Number
    b: Number | None = None
    c: Number | None = None
    d: Number | None = None
    min_K: Number | None = None
    max_K: Number | None = None


class CriticalKeys(Keys):
    """For the Rackett volume."""

    T_K: Positive
    V_cm3_mol: Positive
    Z: Annotated[Positive, Field(lt=1)]


class VanDerWaalsKeys(Keys):
    """Bondi's volume and area, which give r and q."""

    volume_cm3_mol: Positive
    area_cm2_mol: Positive


class SpheresKeys(Keys):
    """An ion of one central atom and `count` equal outer ones, which gives r and q."""

    central_pm: _Radius
    outer_pm: _Radius
    count: _Count
    bond_pm: Positive


class DimerisationKeys(Keys):
    """log10(K mmHg) = A + B/T, for two molecules that join in the vapour."""

    A: Annotated[Number, Field(ge=-50, le=50)]
    B: Annotated[Positive, Field(le=20_000)]


class VirialKeys(Keys):
    """What Hayden and O'Connell's second virial coefficient and the Poynting factor need."""

    Tc_K: Annotated[Number, Field(ge=1, le=5000)]
    Pc_kPa: Annotated[Number, Field(ge=100, le=1e6)]
    Vc_cm3_mol: Annotated[Number, Field(ge=10, le=1e4)]
    gyration_angstrom: Annotated[NotNegative, Field(le=LARGEST_GYRATION_ANGSTROM)]
    dipole_debye: Annotated[NotNegative, Field(le=15)]
    group: Group


class ComponentKeys(Keys):
    """A compound, a salt (with ions) or an ion (with charge)."""

    name: Name
    cas: Name | None = None
    inchikey: Annotated[Name, AfterValidator(_as_inchikey)] | None = None
    volatile: Flag | None = None
    assumed: list[Text] | None = None  # listed among the assumptions of every set that holds it
    charge: Annotated[int, Field(strict=True, ge=-100, le=100), _WHOLE] | None = None
    ions: Annotated[dict[Name, _Count], Field(min_length=1), AfterValidator(_sorted)] | None = None
    molar_mass_g_mol: Positive | None = None
    r: Positive | None = None
    q: Positive | None = None
    q_prime: Positive | None = None
    van_der_waals: VanDerWaalsKeys | None = None
    radius_pm: _Radius | None = None
    spheres: SpheresKeys | None = None
    molar_volume_cm3_mol: Positive | None = None
    joback_groups: Annotated[dict[Name, _Count], Field(min_length=1), AfterValidator(_sorted)] | None = None
    smiles: Name | None = None
    melting_point_K: Number | None = None
    fusion_enthalpy_J_mol: Positive | None = None
    fusion_heat_capacity_J_mol_K: Number | None = None
    antoine: AntoineKeys | None = None
    density: DensityKeys | None = None
    permittivity: PermittivityKeys | None = None
    critical: CriticalKeys | None = None
    dimerisation: DimerisationKeys | None = None
    virial: VirialKeys | None = None
    sizes_from: Literal["chemsep", "chemsep-q-prime"] | None = None  # where r, q and the volume are looked up first


class MiscibilityKeys(Keys):
    """What is known of how two components mix."""

    pair: Annotated[list[Name], Field(min_length=2, max_length=2)]
    mixing: Mixing
    min_K: Number | None = None
    max_K: Number | None = None


_Page = Annotated[int, Field(strict=True, ge=1), _WHOLE]


class UncertaintyKeys(Keys):
    T_K: NotNegative | None = None
    P_kPa: NotNegative | None = None
    x: Annotated[NotNegative, Field(lt=1)] | None = None
    y: Annotated[NotNegative, Field(lt=1)] | None = None
    gamma: NotNegative | None = None  # as a share of it
    hE_J_mol: NotNegative | None = None


class DatasetKeys(Keys):
    """A table of equilibrium data, given as rows or in a file beside the study."""

    id: Name
    note: Text | None = None
    table: Name | None = None  # where the source prints it
    page: _Page | None = None
    kind: _KindName
    components: _Names
    solute: Name | None = None
    basis: Literal["mole", "mass"] | None = None
    calculated: Flag | None = None
    temperature_K: Number | None = None
    pressure_kPa: Positive | None = None
    uncertainty: UncertaintyKeys | None = None
    set_aside: list[Text] | None = None  # listed as not checked by every set that claims it
    columns: list[Name] | None = None
    file: Name | None = None
    sheet: Name | None = None  # of a workbook
    block: _Block | None = None  # of a ThermoML file
    rows: Annotated[list[list[Number]], Field(min_length=1)] | None = None


class PairKeys(Keys):
    """The binary parameters of components i and j, in the set's form."""

    i: Name
    j: Name
    ij: ParameterValue
    ji: ParameterValue
    alpha: Annotated[_One | _Table, _by_shape("a number, or a table of c and d")] | None = None
    k_solvent: Name | None = None
    k_ij: Number | None = None
    k_ji: Number | None = None
    alpha_ji: Annotated[_One | _Table, _by_shape("a number, or a table of c and d")] | None = None
    temperature_K: Annotated[_One | _Range, _by_shape("a number, or [low, high]")] | None = None
    missing: Literal["ideal", "databank"] | None = None
    missing_reason: Text | None = None
    conflicts: list[Text] | None = None


class ReportedKeys(Keys):
    """The value of the objective function that the authors report."""

    objective: _Objective
    value: NotNegative


class SetKeys(Keys):
    """One set of parameters, as printed."""

    id: Name
    note: Text | None = None
    table: Name | None = None  # where the source prints it
    page: _Page | None = None
    reading: Reading | None = None
    reading_note: Text | None = None  # what confirms the reading, or what was assumed
    model: Annotated[Name, Field(json_schema_extra={"enum": list(MODELS)})]
    components: _Names
    form: Form
    unit: EnergyUnit | None = None
    vapour: Vapour | None = None
    datasets: list[Name] | None = None
    temperature_K: Annotated[_One | _Range, _by_shape("a number, or [low, high]")] | None = None
    pressure_kPa: Annotated[float, Field(ge=LOWEST_KPA, le=HIGHEST_KPA)] | None = None
    databank: Databank | None = None
    reported: ReportedKeys | None = None
    name_conflicts: list[Text] | None = None
    conflicts: list[Text] | None = None
    set_aside: list[Text] | None = None  # listed as not checked
    pairs_from: list[Name] | None = None  # sets of this study that give the pairs not listed here
    pairs: list[PairKeys] = []


class StudyKeys(Keys):
    """Components, data and activity-coefficient parameters from one source."""

    model_config = ConfigDict(title="auditor study file")

    format: Annotated[int, Field(strict=True, ge=1, le=FORMAT), _WHOLE]
    title: Name
    citation: Text | None = None
    doi: Text | None = None
    note: Text | None = None
    max_liquids: Annotated[int, Field(strict=True, ge=2, le=100), _WHOLE] | None = None
    cryogenic: Flag | None = None
    lookups_may_fail: Flag | None = None
    not_audited: list[Text] | None = None  # what else the source holds, and why it is left out
    open_questions: list[Text] | None = None  # on how to read the source
    components: list[ComponentKeys] | None = None
    miscibility: list[MiscibilityKeys] | None = None
    datasets: list[DatasetKeys] | None = None
    sets: list[SetKeys] | None = None


# Which keys belong where, by the keys that lead there.
TABLES: dict[tuple[str, ...], type[Keys]] = {
    (): StudyKeys,
    ("components",): ComponentKeys,
    ("components", "dimerisation"): DimerisationKeys,
    ("components", "virial"): VirialKeys,
    ("components", "antoine"): AntoineKeys,
    ("components", "density"): DensityKeys,
    ("components", "permittivity"): PermittivityKeys,
    ("components", "critical"): CriticalKeys,
    ("components", "van_der_waals"): VanDerWaalsKeys,
    ("components", "spheres"): SpheresKeys,
    ("miscibility",): MiscibilityKeys,
    ("datasets",): DatasetKeys,
    ("datasets", "uncertainty"): UncertaintyKeys,
    ("sets",): SetKeys,
    ("sets", "pairs"): PairKeys,
    ("sets", "reported"): ReportedKeys,
}
