"""What an audit returns. The field names are the JSON keys, so both are public and only ever grow.

Stored audits are read back through these classes: a field added later needs a default.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any, Literal, overload

from auditor.tabulating import as_html

if TYPE_CHECKING:
    from pydantic import TypeAdapter

JSON_SCHEMA = 1

Verdict = Literal["consistent", "doubtful", "inconsistent"]
Severity = Literal["note", "doubtful", "inconsistent"]
VERDICTS: tuple[Verdict, ...] = ("consistent", "doubtful", "inconsistent")
SEVERITIES: tuple[Severity, ...] = ("note", "doubtful", "inconsistent")

Reading = Literal["confirmed", "stated", "assumed"]

Support = Literal["data", "literature", "prediction", "none"]
SUPPORTS: tuple[Support, ...] = ("data", "literature", "prediction", "none")  # the strongest first

UseName = Literal["distillation", "liquid_liquid", "dilute"]
USES: tuple[UseName, ...] = ("distillation", "liquid_liquid", "dilute")
USE_WORDS: dict[str, str] = {"distillation": "distillation", "liquid_liquid": "two liquids", "dilute": "high dilution"}

_COLUMNS = (
    *("file", "id", "model", "system", "verdict", "support"),
    *("findings", "messages", "notes", "not_checked", "assumptions", "rmsd", "good_for"),
)

Composition = list[float]

# The tests of vapour-liquid data, by their fields in SeriesTests.
TEST_NAMES = {
    "point_test": "point test",
    "area_test": "area test",
    "infinite_dilution_test": "infinite-dilution test",
    "end_point_test": "end-point test",
}


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    message: str
    evidence: dict[str, Any]


@dataclass(frozen=True)
class Binary:
    """One pair at one temperature. Each interval is [low, high] in the mole fraction of the first."""

    components: list[str]
    temperature_K: float
    gaps: list[list[float]]
    concave: list[list[float]]
    metastable: list[list[float]]  # double tangents that cut the curve elsewhere
    proved: bool
    ln_gamma_inf: list[float | None] = field(default_factory=list)  # of each, infinitely dilute in the other


@dataclass(frozen=True)
class CriticalPoint:
    """Where a gap closes on heating (upper) or on cooling (lower)."""

    components: list[str]
    kind: Literal["upper", "lower"]
    temperature_K: float
    x: float


@dataclass(frozen=True)
class Liquid:
    amount: float  # share of the feed's moles
    composition: Composition


@dataclass(frozen=True)
class Equilibrium:
    """The liquids that the model really gives for a feed."""

    feed: Composition
    liquids: list[Liquid]
    proved: bool


@dataclass(frozen=True)
class TieLine:
    """One row of data and the model's nearest tie-line, in mole fractions along `components`."""

    dataset: str
    row: int
    components: list[str]
    temperature_K: float
    measured: list[Composition]
    calculated: list[Composition] | None = None
    min_tpd: float | None = None
    tpd_lower_bound: float | None = None
    tpd_composition: Composition | None = None
    stable: bool | None = None  # None: no tie-line, or not settled
    equilibrium: Equilibrium | None = None  # at the middle of an unstable tie-line


@dataclass(frozen=True)
class StraightLine:
    intercept: float
    slope: float
    r_squared: float


@dataclass(frozen=True)
class TieLineCorrelation:
    """Of one ternary isotherm, in natural logarithms. The liquid that is rich in the first solvent is the ordinate."""

    dataset: str
    temperature_K: float
    rows: list[int]  # those with solute in both liquids, but for suspect ones
    basis: str  # mole or mass, as the data are printed
    solute: str
    solvents: list[str]
    othmer_tobias: StraightLine
    hand: StraightLine


@dataclass(frozen=True)
class Deviation:
    dataset: str
    points: int  # rows that the model could be compared with
    rmsd: float | None = None
    mean_relative_deviation: float | None = None
    relative_x: float | None = None
    relative_T: float | None = None
    mean_abs_dT_K: float | None = None
    mean_relative_dP: float | None = None
    mean_abs_dy: float | None = None
    mean_abs_ln_x: float | None = None  # of the dilute fractions of tie-lines, beyond their rounding
    mean_abs_ln_K: float | None = None  # of their distribution coefficients, likewise
    rmsd_mass: float | None = None
    mean_abs_dx: float | None = None
    relative_aad: float | None = None
    mean_abs_dP_kPa: float | None = None
    mean_abs_ln_gamma: float | None = None
    mean_abs_dhE_J_mol: float | None = None
    rms_dx: float | None = None  # of solubilities


@dataclass(frozen=True)
class SeriesTests:
    """The tests of one isobar or isotherm of a binary. Each is None where it could not be made."""

    pressure_kPa: float | None  # whichever is held
    temperature_K: float | None
    rows: list[int]
    point_test: float | None  # mean deviation in y
    point_test_dP: float | None  # and mean relative deviation in P
    area_test: float | None
    infinite_dilution_test: list[float | None]  # for each component of the dataset
    end_point_test: list[float | None]  # likewise: its pressure when pure, over its vapour pressure, less one
    failed: list[str]  # the names of those fields
    quality: float


@dataclass(frozen=True)
class DataQuality:
    """How far vapour-liquid data agree with themselves and the vapour pressures: from 0 to 1, which is best."""

    dataset: str
    quality: float
    series: list[SeriesTests]


@dataclass(frozen=True)
class BubblePoint:
    """One row of vapour-liquid data. The calculated values are None where no bubble point was solved."""

    dataset: str
    row: int
    components: list[str]
    isobaric: bool  # T is calculated at the measured P; otherwise P at the measured T
    x: Composition
    temperature_K: float
    pressure_kPa: float
    y: Composition | None
    calculated_temperature_K: float | None
    calculated_pressure_kPa: float | None
    calculated_y: Composition | None
    liquids: int | None  # that the model makes of x


@dataclass(frozen=True)
class Azeotrope:
    components: list[str]
    pressure_kPa: float
    temperature_K: float
    x: Composition  # overall, and free of salt
    liquids: list[Composition]  # of a heterogeneous one; otherwise empty


@dataclass(frozen=True)
class SaltEffect:
    """The azeotropes of two solvents at one salt content. Either the pressure or the temperature is held."""

    components: list[str]
    salt: str
    x_salt: float
    pressure_kPa: float | None
    temperature_K: float | None
    azeotropes: list[Azeotrope]


@dataclass(frozen=True)
class Solubility:
    """One row of solubility data, in mole fractions. `solvent` leaves out the solute."""

    dataset: str
    row: int
    solute: str
    solvent: dict[str, float]
    temperature_K: float
    measured: float
    calculated: float | None  # the root nearest the measured one
    saturation_temperatures_K: list[float]  # at which the model saturates the measured solution


@dataclass(frozen=True)
class CloudPoint:
    """One measured liquid, and the nearest on the model's binodal. That is None where the model has none near."""

    dataset: str
    row: int
    components: list[str]
    temperature_K: float
    measured: Composition
    calculated: Composition | None
    calculated_temperature_K: float | None


@dataclass(frozen=True)
class InfiniteDilution:
    dataset: str
    row: int
    solute: str
    solvent: str
    temperature_K: float
    measured: float
    calculated: float | None  # None where it overflows


@dataclass(frozen=True)
class ExcessEnthalpy:
    dataset: str
    row: int
    components: list[str]
    temperature_K: float
    x: Composition
    measured_J_mol: float
    calculated_J_mol: float | None  # None where the set does not say how it varies with temperature


@dataclass(frozen=True)
class MeasuredAzeotrope:
    dataset: str
    row: int
    components: list[str]
    temperature_K: float
    pressure_kPa: float
    x: Composition
    bubble_temperature_K: float | None  # at which the model boils that liquid, at that pressure
    calculated: Azeotrope | None  # the nearest at that pressure


@dataclass(frozen=True)
class SolubilityCurve:
    """The solute in one solvent composition, from the lowest temperature to the melting point or a maximum."""

    solute: str
    solvent: dict[str, float]
    melting_point_K: float
    temperatures_K: list[float]
    solubilities: list[list[float]]  # every root at each temperature
    maxima: list[list[float]]  # of the T-x curve, each as [T, x]


@dataclass(frozen=True)
class Region:
    """A two-liquid region as its tie-lines in order; their ends are the binodal curve."""

    ends: list[str]  # how it starts and stops: edge, plait, three_liquids, loop or lost
    tie_lines: list[list[Composition]]
    spurious: bool  # it comes from a split that a finding objects to


@dataclass(frozen=True)
class ThreeLiquids:
    liquids: list[Composition]
    spurious: bool


@dataclass(frozen=True)
class PhaseMap:
    """The composition triangle of three components at one temperature."""

    components: list[str]
    temperature_K: float
    treybal_type: int | None  # pairs that split; 0 for islands alone; None where nothing splits
    description: str
    regions: list[Region]
    three_liquids: list[ThreeLiquids]
    plait_points: list[Composition]
    islands: int
    spinodal: list[list[Composition]]
    complete: bool


@dataclass(frozen=True)
class Suggestion:
    kind: str
    message: str
    also: str | None = None  # the kind of a second slip that goes with it


@dataclass(frozen=True)
class Comparison:
    """The set beside one fact about a pair, or beside its best estimate. By `kind`, the two values are:

    mixing                  "miscible" or "partial"
    gamma_inf, solubility   ln gamma or ln x of `solute`
    excess_gibbs            gE/RT of the equimolar liquid
    excess_enthalpy         its hE, in J/mol
    azeotrope               x of the first component, or None for no azeotrope
    bubble_pressure         ln(P/kPa) at `x`, where the two differ most
    relative_volatility     its logarithm there, of the first component over the second
    """

    components: list[str]
    kind: str
    temperature_K: float
    standing: str  # firm, single, predicted or conflict
    expected: float | str | None
    calculated: float | str | None  # None also where the set has no such value
    agrees: bool | None  # None in a conflict
    at_own_temperature: bool  # the set is meant for this temperature
    sources: list[str]
    dissenting: list[str] = field(default_factory=list)  # the sources that say otherwise
    solute: str | None = None
    # The rest is for a comparison with the best estimate.
    pressure_kPa: float | None = None  # along an isobar
    x: float | None = None  # of the first component
    miss: float | None = None  # in the logarithm; along a boiling curve, its mean
    uncertainty: float | None = None  # of the estimate, likewise
    limit: float | None = None  # up to this miss, the two agree
    is_grave: bool = False  # the estimate is firm, and the miss so large that the set is inconsistent


def share_of_limit(each: Comparison) -> float:
    """Its miss of the best estimate, which is 1 at the limit of agreement."""
    return (each.miss or 0.0) / (each.limit or 1.0)


@dataclass(frozen=True)
class Use:
    """The verdict on one pair for one use."""

    components: list[str]
    use: UseName
    temperature_K: list[float]  # low and high
    pressure_kPa: float | None  # None: at those temperatures, whatever the pressure
    verdict: Verdict
    support: Support
    counts: bool  # towards the set's verdict; otherwise it only stands beside that
    tested_by: list[str]  # of data, measurements, published_sets, prediction and miscibility
    sources: list[str]
    reasons: list[str]  # in a few words each
    comparisons: list[Comparison]  # with the best estimate


@dataclass(frozen=True)
class SetAudit:
    """The verdict on one parameter set, with its evidence."""

    file: str
    id: str
    model: str
    components: list[str]
    verdict: Verdict
    findings: list[Finding]  # worst first
    not_checked: list[str]
    assumptions: list[str]
    binaries: list[Binary]
    critical_points: list[CriticalPoint]
    tie_lines: list[TieLine]
    deviations: list[Deviation]
    phase_maps: list[PhaseMap]
    azeotropes: list[Azeotrope]
    suggestions: list[Suggestion]
    input_hash: str
    policy_hash: str
    checks_version: int
    solubilities: list[Solubility] = field(default_factory=list)
    solubility_curves: list[SolubilityCurve] = field(default_factory=list)
    bubble_points: list[BubblePoint] = field(default_factory=list)
    salt_effects: list[SaltEffect] = field(default_factory=list)
    cloud_points: list[CloudPoint] = field(default_factory=list)
    infinite_dilutions: list[InfiniteDilution] = field(default_factory=list)
    excess_enthalpies: list[ExcessEnthalpy] = field(default_factory=list)
    measured_azeotropes: list[MeasuredAzeotrope] = field(default_factory=list)
    data_quality: list[DataQuality] = field(default_factory=list)
    support: Support | None = None  # what there was to test it; None in an audit older than this field
    literature: list[Comparison] = field(default_factory=list)
    tie_line_correlations: list[TieLineCorrelation] = field(default_factory=list)
    deviations_with_suspect_rows: list[Deviation] = field(default_factory=list)  # of the datasets that have any
    reading: Reading | None = None  # None in an audit older than this field
    uses: list[Use] = field(default_factory=list)
    good_for: str | None = None  # the uses, in a sentence or two
    tested_by: list[str] = field(default_factory=list)  # the detail of `support`, as that of a use

    def to_dict(self) -> dict[str, Any]:
        """The set as `auditor audit --json` prints it."""
        document: dict[str, Any] = _adapter().dump_python(self, mode="json")
        return document

    def _repr_html_(self) -> str:
        rows = [{"severity": each.severity, "code": each.code, "message": each.message} for each in self.findings]
        rows += [{"severity": "not checked", "code": "", "message": sentence} for sentence in self.not_checked]
        return as_html(rows, f"{self.id}: {self.verdict}, with support {self.support}. {self.good_for or ''}".strip())


@dataclass(frozen=True)
class Audit(Sequence[SetAudit]):
    """The audits of a study's sets, in the study's order."""

    sets: list[SetAudit]

    def to_dict(self) -> dict[str, Any]:
        """The document that `auditor audit --json` prints."""
        return {"schema": JSON_SCHEMA, "sets": [audited.to_dict() for audited in self.sets]}

    def to_dataframe(self) -> Any:
        """A pandas table with a row for each set."""
        import pandas  # slow to import

        return pandas.DataFrame([_row(each) for each in self.sets], columns=_COLUMNS)

    def _repr_html_(self) -> str:
        shown = ("id", "model", "system", "verdict", "support", "findings")
        return as_html([{key: row[key] for key in shown} for row in map(_row, self.sets)])

    @overload
    def __getitem__(self, index: int) -> SetAudit: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[SetAudit]: ...
    def __getitem__(self, index: int | slice) -> SetAudit | Sequence[SetAudit]:
        return self.sets[index]

    def __iter__(self) -> Iterator[SetAudit]:
        return iter(self.sets)

    def __len__(self) -> int:
        return len(self.sets)


@dataclass(frozen=True)
class Stability:
    """The tangent-plane test of one feed. `stable` is None when it could not be settled."""

    stable: bool | None
    proved: bool
    min_tpd: float
    composition: Composition
    tpd_lower_bound: float | None
    components: list[str]
    feed: Composition
    temperature_K: float
    equilibrium: Equilibrium | None  # of an unstable feed
    assumptions: list[str]


def _row(audited: SetAudit) -> dict[str, Any]:
    faults = [each for each in audited.findings if each.severity != "note"]
    values = (
        *(audited.file, audited.id, audited.model, " + ".join(audited.components), audited.verdict, audited.support),
        ", ".join(dict.fromkeys(each.code for each in faults)),
        " ".join(each.message for each in faults),
        " ".join(each.message for each in audited.findings if each.severity == "note"),
        *(" ".join(sentences) for sentences in (audited.not_checked, audited.assumptions)),
        max((each.rmsd for each in audited.deviations if each.rmsd is not None), default=None),
        audited.good_for,
    )
    return dict(zip(_COLUMNS, values, strict=True))


def verdict_of(findings: Iterable[Finding]) -> Verdict:
    """The worst severity found; notes do not count."""
    return VERDICTS[max((SEVERITIES.index(finding.severity) for finding in findings), default=0)]


def set_audit_from_dict(document: Mapping[str, Any]) -> SetAudit:
    return _adapter().validate_python(document)


@cache
def _adapter() -> "TypeAdapter[SetAudit]":
    from pydantic import TypeAdapter  # slow to import, and `list` has no use for it

    return TypeAdapter(SetAudit)
