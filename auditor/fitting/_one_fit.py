"""One search for the free parameters of a set, from a request to the set that passes the audit."""

import math
import random
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from auditor.checks import phrases as words
from auditor.checks.audit import audit_set
from auditor.checks.case import Case
from auditor.checks.policy import Policy
from auditor.checks.result import Finding, SetAudit
from auditor.checks.suspect_rows.screening import suspect_rows
from auditor.fitting._constraints import Constraints, Strictness
from auditor.fitting._grounds import grounds_of, prior_of
from auditor.fitting._search import Candidate, Search
from auditor.fitting._standard_errors import StandardErrors, standard_errors
from auditor.fitting.options import FitOptions
from auditor.fitting.regression import Regression, joined
from auditor.fitting.regressions.catalogue import REGRESSIONS
from auditor.fitting.requests import Request, fitted_data, spans_temperatures
from auditor.fitting.unknowns import Unknowns
from auditor.models.model import Array, NotEvaluable
from auditor.study.description import Dataset, ParameterSet, Study
from auditor.study.needs import lacking_for

_MOST_ROWS_SEARCHED = 60  # for a new set; its last steps are taken on all


class NoFit(Exception):
    """Its text says why, for the user. `blamed` are the datasets that the nearest set failed on, worst first."""

    def __init__(self, reason: str, blamed: Sequence[str] = ()) -> None:
        super().__init__(reason)
        self.blamed = blamed


@dataclass(frozen=True)
class _Found:
    search: Search
    best: Candidate | None

    @property
    def is_held_back(self) -> bool:
        best = self.best
        return best is not None and bool(self.search.constraints.violations(best.values[None], best.strictness).any())

    @property
    def rank(self) -> tuple[float, float]:
        """By verdict, then by Schwarz's criterion, in which each parameter has to earn its place."""
        if self.best is None or not _is_usable(self.best):
            return math.inf, math.inf
        count = self.search.regression.observations
        return self.best.rank[0], count * math.log(self.best.cost + 1e-300) + len(self.best.values) * math.log(count)


def fit_at_once(request: Request, policy: Policy) -> tuple[ParameterSet, StandardErrors]:
    study, options, datasets = request.study, request.options, fitted_data(request.study, request.template)
    if request.obstacle:
        raise NoFit(request.obstacle)
    if not datasets:
        wanted = [
            lacking
            for name in request.template.datasets
            if (lacking := lacking_for(study, study.dataset(name), request.template.vapour))
        ]
        raise NoFit(f"Its data cannot be calculated. Supply {wanted[0]}.")
    template, adjusted = _to_be_adjusted(request)
    case = Case(study, without_calculated(study, template), policy)
    check_sizes(case)
    if template.form == "direct" and any(dataset.traits.caloric for dataset in datasets):
        raise NoFit("The direct form has no excess enthalpy. Fit a new set with --model, which is in the energy form.")
    if not case.mixture.model.can_split and any(dataset.traits.shows_two_liquids for dataset in datasets):
        raise NoFit(f"{case.mixture.model.label} never gives two liquids. Fit NRTL or UNIQUAC, with --model.")
    usable = (REGRESSIONS[dataset.kind].usable(case.answerable(case.study.dataset(dataset.id))) for dataset in datasets)
    left_out = [sentence for dataset in datasets for sentence in _on_suspect_rows(study, dataset, policy)]
    datasets = [dataset for dataset in usable if dataset.points]
    free, seen, warnings = _free_pairs(request, case, datasets)
    warnings += left_out
    if not free and not adjusted:
        raise NoFit("The data bear on no pair, or only on those that are held, so there is nothing to fit.")
    temperatures = [point.temperature_K for dataset in datasets for point in dataset.points]
    if options.skip_outliers:
        datasets, skipped = _without_outliers(datasets, policy)
        warnings += skipped

    def searched(varying: Collection[int], lead: Strictness | None = None) -> _Found:
        unknowns = Unknowns(case.mixture, free, temperatures, varying, _alphas(case, options), adjusted)
        return _searched(request, case, datasets, unknowns, lead)

    found = searched(free if options.temperature_dependent else ())
    if varying := _worth_varying(request, case, free, found):
        lead = found.best.strictness if found.best and not case.mixture.salts else None
        freer = searched(varying, lead if lead and not (lead.unknown_pairs_mix and lead.solutes_mix) else None)
        if freer.rank < found.rank or freer.rank == found.rank == (math.inf, math.inf):
            found = freer
            warnings.append(
                "Constant energies could not follow the data, so some are linear in T. Do not use them "
                "outside the measured range. To keep them constant, ask for that."
            )
    if found.best is None or not _is_usable(found.best):
        raise NoFit(_why_none(request, found.search, found.best), _blamed(found.best))
    if found.is_held_back:
        warnings.append(
            "The fit rests against a constraint: a closer one would bring a pair near to a false split, or a "
            "parameter or an activity coefficient out of its range. The standard errors leave that out."
        )
    unknowns = found.search.unknowns
    errors = standard_errors(found.search.regression, unknowns, found.best.values)
    grounds = grounds_of(case, [*free, *adjusted], [*seen, *adjusted], found.search.constraints.plausibility.priors)
    return unknowns.parameter_set(found.best.values), replace(
        errors, warnings=warnings + errors.warnings, grounds=grounds
    )


def check_sizes(case: Case) -> None:
    if unsized := case.mixture.lacking:
        size = "r and q" if "r" in case.mixture.pure else "molar_volume_cm3_mol"
        raise NoFit(f"Nothing is on record for {words.listed(unsized)}. Supply {size}, or fit NRTL, which needs none.")


def _searched(
    request: Request, case: Case, datasets: Sequence[Dataset], unknowns: Unknowns, lead: Strictness | None
) -> _Found:
    def regression_of(chosen: Sequence[Dataset]) -> Regression:
        by_kind = {kind: [dataset for dataset in chosen if dataset.kind == kind] for kind in REGRESSIONS}
        return joined(
            [REGRESSIONS[k](case, data, unknowns, request.options).regression for k, data in by_kind.items() if data]
        )

    def audit(values: Array) -> SetAudit:
        return audit_set(case.study, unknowns.parameter_set(values), case.policy, in_full=False)

    share = _MOST_ROWS_SEARCHED / sum(len(dataset.points) for dataset in datasets)
    sample = [_thinned(dataset, share) for dataset in datasets] if share < 0.8 and not request.is_replacement else None
    whole = regression_of(datasets)
    search = Search(
        regression_of(sample) if sample else whole,
        unknowns,
        Constraints(case, unknowns),
        audit,
        request.allowance,
        whole if sample else None,
        lead,
    )
    try:
        return _Found(search, search.best(request.options.seed))
    except NotEvaluable as error:
        raise NoFit(f"The model has no finite value with the pairs that are held: {error}.") from None


def _thinned(dataset: Dataset, share: float) -> Dataset:
    """A seeded sample of its rows, with the coldest and the hottest. Even steps could fall in with the table's own."""
    points = sorted(dataset.points, key=lambda point: point.temperature_K)
    inner = points[1:-1]
    kept = random.Random(0).sample(inner, min(max(round(share * len(points)) - 2, 2), len(inner)))
    return replace(dataset, points=tuple(sorted({points[0], *kept, points[-1]}, key=lambda point: point.row)))


def _worth_varying(request: Request, case: Case, free: Sequence[int], constant: _Found) -> Sequence[int]:
    """For a new set or one with a salt, and if the user left it open: the pairs to try as linear in T."""
    template, solvents = case.parameters, set(case.mixture.molecules)
    if not request.may_vary or request.options.temperature_dependent or template.form == "direct":
        return []
    if not spans_temperatures(case.study, template):
        return []
    if not case.mixture.salts:
        misses = constant.best is None or constant.rank[0] > 1.5 or constant.best.has("poor_fit")
        return free if misses and not request.is_replacement else []
    if constant.rank[0] > 0:
        return free
    # A salt drives two solvents apart, and their own pair must follow that without splitting them when alone.
    return [k for k in free if {template.pairs[k].i, template.pairs[k].j} <= solvents]


def without_calculated(study: Study, template: ParameterSet) -> ParameterSet:
    """The authors' calculated values belong to their parameters, not to ours."""
    return replace(template, datasets=tuple(name for name in template.datasets if not study.dataset(name).calculated))


def _to_be_adjusted(request: Request) -> tuple[ParameterSet, list[int]]:
    """Each held pair of a solvent and an ion varies with another solvent, so its own subsystem stays as it is."""
    template, held = request.template, {frozenset(pair) for pair in request.options.hold}
    if not request.options.adjust:
        return template, []
    solvents = [name for name in template.components if not request.study.component(name).ions]
    pairs, adjusted = list(template.pairs), []
    for k, pair in enumerate(pairs):
        others = [name for name in solvents if name not in (pair.i, pair.j)]
        if frozenset((pair.i, pair.j)) in held and len(others) == len(solvents) - 1 > 0:
            pairs[k] = replace(pair, k_solvent=pair.k_solvent or others[0], k_ij=0.0, k_ji=0.0)
            adjusted.append(k)
    if not adjusted:
        raise NoFit("An adjustment needs two solvents, and solvent + ion pairs that are held or fitted in stages.")
    return replace(template, pairs=tuple(pairs)), adjusted


def _alphas(case: Case, options: FitOptions) -> dict[int, float] | None:
    if not case.mixture.model.has_alpha:
        return {}
    if options.alpha == "free":
        return None
    kinds = [REGRESSIONS[dataset.kind] for dataset in fitted_data(case.study, case.parameters)]
    alphas = {}
    for k, pair in enumerate(case.parameters.pairs):
        usable = isinstance(pair.alpha, float) and 0.0 < abs(pair.alpha) <= case.limits.extreme_alpha
        printed = pair.alpha if usable and all(kind.keeps_printed_alpha for kind in kinds) else None
        alphas[k] = float(
            options.alpha or (printed if isinstance(printed, float) else min(kind.alpha for kind in kinds))
        )
    return alphas


def _on_suspect_rows(study: Study, dataset: Dataset, policy: Policy) -> list[str]:
    rows = [suspect.row for suspect in suspect_rows(study, dataset, policy.limits)]
    return [f'The fit leaves out {words.rows(rows)} of dataset "{dataset.id}", as suspect.'] if rows else []


def _without_outliers(datasets: Sequence[Dataset], policy: Policy) -> tuple[list[Dataset], list[str]]:
    kept, sentences = [], []
    for dataset in datasets:
        rows = REGRESSIONS[dataset.kind].outlying_rows(dataset, policy.limits)
        kept.append(replace(dataset, points=tuple(point for point in dataset.points if point.row not in rows)))
        if rows:
            sentences.append(f'The fit leaves out {words.rows(rows)} of dataset "{dataset.id}"; the audit does not.')
    return kept, sentences


def _is_usable(candidate: Candidate) -> bool:
    return candidate.objection is None and is_acceptable(candidate.audit)


def is_acceptable(audit: SetAudit) -> bool:
    return not any(map(_is_fatal, audit.findings))


def _is_fatal(finding: Finding) -> bool:
    """So is one that is only doubtful because it was not proved, or because an r or q was looked up."""
    hidden = finding.code == "unproved" or "rests_on_assumption" in finding.evidence
    return finding.severity == "inconsistent" or (finding.severity == "doubtful" and hidden)


def _free_pairs(request: Request, case: Case, datasets: Sequence[Dataset]) -> tuple[list[int], list[int], list[str]]:
    """Those to fit, those of them that the data hold, and warnings."""
    held = {frozenset(pair) for pair in request.options.hold}
    mixtures = {
        frozenset(
            name
            for name, *x in zip(dataset.components, *point.liquids, strict=True)
            if any(x) or dataset.traits.infinitely_dilute
        )
        for dataset in datasets
        for point in dataset.points
    }
    mixtures = {mixture.union(request.study.species(mixture)) for mixture in mixtures}
    seen, anchored, unseen = [], [], []
    for k, pair in enumerate(request.template.pairs):
        names = frozenset((pair.i, pair.j))
        if names not in held:
            if any(names <= mixture for mixture in mixtures):
                seen.append(k)
            elif any(
                (prior := prior_of(case, each)) and prior.targets[1:] for each in case.pairs if frozenset(each) == names
            ):
                anchored.append(k)
            else:
                unseen.append(f"{pair.i} + {pair.j}")
    if unseen and not request.is_replacement:
        raise NoFit(f"No row of the data holds {words.listed(unseen)} together, so that cannot be fitted.")
    kept = f"No row of the data holds {words.listed(unseen)} together, so the printed values are kept there."
    return sorted(seen + anchored) if seen else [], seen, [kept] if unseen else []


def _blamed(best: Candidate | None) -> list[str]:
    fatal = (each for each in (best.audit.findings if best else ()) if _is_fatal(each))
    return list(dict.fromkeys(each.evidence["dataset"] for each in fatal if "dataset" in each.evidence))


def _why_none(request: Request, search: Search, best: Candidate | None) -> str:
    opening = f"None of {search.starts} starts led to a set that passes the audit."
    if best is None:
        return f"{opening} The model had no finite value at the data."
    worst = sorted(
        best.audit.findings, key=lambda f: f.severity != "inconsistent" and "rests_on_assumption" not in f.evidence
    )
    faults = [finding.message for finding in worst if finding.severity != "note"]
    faults = [best.objection, *faults] if best.objection else faults
    ways = ["check the data and the stated miscibility", "try another model"]
    ways += ["leave out a dataset"] if len(request.template.datasets) > 1 else []
    ways += ["let alpha vary"] if search.unknowns.alphas else []
    ways += (
        ["fit all pairs at once" if request.options.staged else "release the held pairs"]
        if request.options.hold
        else []
    )
    if len(search.constraints.extremes_K) > 1 and not search.unknowns.varying:
        ways.append("let the parameters depend on temperature")
    return f"{opening} The nearest failed so: {' '.join(faults[:2])} You could {', or '.join(ways)}."
