"""Repairing a table of parameters: fit the rows that fail, and keep those that pass once written and read again."""

import shutil
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from auditor.checks.audit import audit_set
from auditor.checks.policy import Policy
from auditor.checks.result import SetAudit
from auditor.errors import InputError, refusal
from auditor.fitting.options import FitOptions
from auditor.fitting.refit import Fitted, fit_set
from auditor.fitting.requests import Request, request_to_replace
from auditor.fitting.result import Fit
from auditor.formats.editing import EDITORS, Editor
from auditor.formats.load import READERS, load_as, reader_for
from auditor.formats.remarks import holds_for, new_rows, offered_rows
from auditor.formats.text import require_file, write_whole
from auditor.repairing.conditions import check_free_of_data
from auditor.repairing.result import Repair, uses_compared
from auditor.study.description import ParameterSet, Study
from auditor.study.fingerprint import input_hash
from auditor.study.printed_numbers import numbers_of
from auditor.study.selection import set_named
from auditor.study.validation.rewriting import alone

Audits = Mapping[str, SetAudit]  # by the id of the set


@dataclass(frozen=True)
class RepairOrder:
    set_id: str | None = None
    # Either replaces the conditions of every row.
    temperature_K: float | None = None
    pressure_kPa: float | None = None
    options: FitOptions = field(default_factory=FitOptions)


def can_be_repaired(path: Path) -> bool:
    """A simulator's own table is written anew."""
    ending = path.suffix.lower()
    return ending in EDITORS and reader_for(path) is READERS[ending]


class TableRepair:
    """The steps of a repair. The caller makes the audits and the fits, so it can store them or share them out."""

    def __init__(self, path: Path, file: str, order: RepairOrder, pressure_is_called: str = "pressure_kPa") -> None:
        """`file` is the name that the user knows the table by."""
        require_file(path, file)
        if not can_be_repaired(path):
            mend = "Give a ChemSep .ipd, a DWSIM .dat, or a list of sets in .csv, .tsv or .xlsx."
            raise refusal(file, "This is not a table that can be repaired in its own format.", mend)
        self.study, self._order = load_as(path, file), order
        self._editor = _editor_for(path, self.study, order.options)
        self._sets = {each.id: each for each in self.study.sets}
        self.ids = list(self._sets) if order.set_id is None else [set_named(self.study, order.set_id).id]
        if order.pressure_kPa is not None:
            check_free_of_data(self.study, order.set_id, pressure_is_called, "pressure")
        self.results: dict[str, Fitted] = {}  # for each set that failed, by id

    def requests(self, before: Audits) -> list[Request]:
        """For the sets that fail, and can be written over."""
        requests = []
        for set_id in _failing(before):
            if obstacle := self._editor.obstacle(set_id):
                self.keep(set_id, obstacle)
            else:
                requests.append(self._request(self._sets[set_id]))
        return requests

    def keep(self, set_id: str, reason: str) -> None:
        self.results[set_id] = Fitted(Fit(set_id, self._sets[set_id].model, set_id, reason, [], [], [], {}), None)

    def proven_table(self, name: str, policy: Policy) -> bytes:
        """The whole table. A new row that does not pass when it is read back is taken out again."""
        asked = self._order.temperature_K, self._order.pressure_kPa
        while True:
            found = ((key, one.parameters, one.fit) for key, one in self.results.items() if one.parameters)
            new = {key: new_rows(parameters, fit, policy.limits) for key, parameters, fit in found}
            data = self._editor.edited(new, *asked)
            study, is_sound = self._read_back(data, name), True
            for parameters in (each for each in study.sets if each.id in new):
                audit = audit_set(study, parameters, policy, *asked, in_full=False)
                if audit.verdict != "consistent":
                    reason = f"A set was found, but as this table holds it, it is {audit.verdict}."
                    self.keep(parameters.id, f"{reason} {audit.findings[0].message}")
                    is_sound = False
            if is_sound:
                return data

    def write(self, data: bytes, out: Path) -> list[Path]:
        """Gives the files that had to be copied beside it."""
        write_whole(out, data)
        missing = [each for each in self._editor.companions if not out.with_name(each.name).exists()]
        return [shutil.copyfile(each, out.with_name(each.name)) for each in missing]

    def unsound(self, before: Audits, after: Audits, written: str) -> list[str]:
        """A sentence for each set that should pass in the written file, and does not."""
        replaced = {key for key, one in self.results.items() if one.parameters}
        expected = before.keys() & after.keys() - {*_failing(before)} | replaced
        return [
            f"{written}: {name} does not pass when the file is read again. Do not use this file."
            for name in sorted(expected)
            if name not in after or after[name].verdict != "consistent"
        ]

    def outcome(self, before: Audits, after: Audits, written: str, policy: Policy) -> Repair:
        failing = _failing(before)
        replaced = [name for name in failing if self.results[name].parameters]
        return Repair(
            written=written,
            rows=len(before),
            passed=len(before) - len(failing),
            passing_now=len(after) - len(_failing(after)),
            untested=sum(each.support == "none" and each.verdict == "consistent" for each in before.values()),
            replaced=[self._entry(before[name], after.get(name), policy) for name in replaced],
            left=[self._entry(before[name], None, policy) for name in failing if name not in replaced],
            sets=[after[name] for name in replaced if name in after],
            fits=[self.results[name].fit for name in failing],
        )

    def in_this_process(self, out: Path, name: str, policy: Policy, step: Callable[[], None] = lambda: None) -> Repair:
        """All the steps. `name` is what the user calls `out`, and `step` is called before each audit and fit."""
        known: dict[str, SetAudit] = {}

        def audited(study: Study) -> Audits:
            wanted, audits = set(self.ids), {}
            for parameters in (each for each in study.sets if each.id in wanted):
                if (key := input_hash(study, parameters)) not in known:
                    step()
                    known[key] = audit_set(study, parameters, policy, order.temperature_K, order.pressure_kPa)
                audits[parameters.id] = replace(known[key], file=study.file)
            return audits

        order = self._order
        before = audited(self.study)
        for request in self.requests(before):
            step()
            self.results[request.template.id] = fit_set(request, policy)
        self.write(self.proven_table(name, policy), out)
        after = audited(load_as(out, name))
        if unsound := self.unsound(before, after, name):
            raise RuntimeError(" ".join(unsound))
        return self.outcome(before, after, name, policy)

    def _entry(self, old: SetAudit, new: SetAudit | None, policy: Policy) -> dict[str, Any]:
        fit, parameters = self.results[old.id].fit, self.results[old.id].parameters
        row = {"id": old.id, "line": self._editor.line_of(old.id), "system": " + ".join(old.components)}
        row |= {"verdict": old.verdict, "uses": uses_compared(old, new)}
        if parameters is None:
            return row | {"reason": fit.failure} | (self._offer(fit, fit.offered, policy) if fit.offered else {})
        judged = [kelvin for use in (new or old).uses if use.counts for kelvin in use.temperature_K]
        return row | {
            "temperature_K": list(parameters.temperature_K or ()) or ([min(judged), max(judged)] if judged else None),
            "pressure_kPa": parameters.pressure_kPa,
            "holds_for": holds_for(parameters, policy.limits),
            "prediction_alone": any(each.rests_on == ["prediction"] for each in fit.pairs),
            "pairs": [asdict(each) for each in fit.pairs],
        }

    def _offer(self, fit: Fit, offered: Mapping[str, Any], policy: Policy) -> dict[str, Any]:
        (parameters,) = alone(self.study, offered).sets
        rows = self._editor.as_text(fit.id, offered_rows(parameters, self._sets[fit.id], policy.limits))
        return {"offered": offered, "offered_rows": rows}

    def _read_back(self, data: bytes, name: str) -> Study:
        with TemporaryDirectory() as scratch:
            self.write(data, draft := Path(scratch, Path(name).name))
            try:
                return load_as(draft, name)
            except InputError as error:
                raise RuntimeError(
                    f"the repaired table could not be read again, and was not written: {error}"
                ) from None

    def _request(self, parameters: ParameterSet) -> Request:
        order, options = self._order, self._order.options
        varies = any(number.value and number.coefficient not in (0, "b") for number in numbers_of(parameters))
        if options.temperature_dependent is None and not varies:  # a column of plain numbers stays one
            options = replace(options, temperature_dependent=False)
        request = request_to_replace(self.study, parameters, options)
        return replace(request, temperature_K=order.temperature_K, pressure_kPa=order.pressure_kPa)


def _failing(audits: Audits) -> list[str]:
    return [name for name, audit in audits.items() if audit.verdict != "consistent"]


def _editor_for(path: Path, study: Study, options: FitOptions) -> Editor:
    options.check(study.file)
    if not study.sets:
        raise refusal(study.file, "It holds no sets to repair.", "Fit a new one with --model, to a .toml file.")
    pairs = [{pair.i, pair.j} for each in study.sets for pair in each.pairs]
    for held in (held for held in options.hold if set(held) not in pairs):
        raise refusal("--hold", f"No row has the pair {' + '.join(held)}.", "Name it as `auditor audit` does.")
    editor = EDITORS[path.suffix.lower()](path, study)
    if options.temperature_dependent and not editor.holds_slopes:
        mend = "Leave it out, or write a study file: --out FILE.toml."
        raise refusal("--temperature-dependent", "This format holds constant energies only.", mend)
    return editor
