"""Repairing a table of parameters: fit the rows that fail, and keep those that pass once written and read again."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from auditor.checks.audit import audit_set
from auditor.checks.policy import Policy
from auditor.errors import InputError
from auditor.fitting.options import FitOptions
from auditor.fitting.refit import Fitted
from auditor.fitting.requests import Request, request_to_replace
from auditor.fitting.result import Fit
from auditor.formats.editing import Editor
from auditor.formats.load import load_as
from auditor.formats.remarks import new_rows
from auditor.study.description import ParameterSet, Study
from auditor.study.printed_numbers import numbers_of
from workers.fault import Fault
from workers.refitting import fit_all


class Repair:
    """`policy` holds the curator's evidence. `temperature_K` replaces that of every row."""

    def __init__(self, study: Study, editor: Editor, policy: Policy, temperature_K: float | None) -> None:
        self._study, self._editor, self._policy, self._temperature_K = study, editor, policy, temperature_K
        self.results: dict[str, Fitted] = {}  # for each set that was tried, by id
        self.faults: list[Fault] = []

    def fit(self, ids: Sequence[str], options: FitOptions, jobs: int | None, advance: Callable[[], None]) -> None:
        sets, requests = {each.id: each for each in self._study.sets}, []
        for set_id in ids:
            if obstacle := self._editor.obstacle(set_id):
                self._leave(sets[set_id], obstacle)
                advance()
            else:
                requests.append(self._request(sets[set_id], options))
        for request, outcome in zip(requests, fit_all([(each, self._policy) for each in requests], jobs), strict=True):
            if isinstance(outcome, str):
                self.faults.append(Fault(self._study.file, request.template.id, outcome, "re-fitted"))
                self._leave(request.template, f"The fit stopped at a fault in auditor: {outcome}")
            else:
                self.results[request.template.id] = outcome
            advance()

    def proven_table(self, out: Path) -> bytes:
        """The whole table. A new row that does not pass when it is read back is taken out again."""
        while True:
            new = {key: new_rows(one.parameters, one.fit) for key, one in self.results.items() if one.parameters}
            data = self._editor.edited(new, self._temperature_K)
            study, is_sound = self._read_back(data, out), True
            for parameters in (each for each in study.sets if each.id in new):
                audit = audit_set(study, parameters, self._policy, self._temperature_K, in_full=False)
                if audit.verdict != "consistent":
                    reason = f"A set was found, but as this table holds it, it is {audit.verdict}."
                    self._leave(parameters, f"{reason} {audit.findings[0].message}")
                    is_sound = False
            if is_sound:
                return data

    def _read_back(self, data: bytes, out: Path) -> Study:
        with TemporaryDirectory() as scratch:
            for companion in self._editor.companions:
                shutil.copy(companion, scratch)
            (draft := Path(scratch, out.name)).write_bytes(data)
            try:
                return load_as(draft, str(out))
            except InputError as error:
                raise RuntimeError(
                    f"the repaired table could not be read again, and was not written: {error}"
                ) from None

    def _request(self, parameters: ParameterSet, options: FitOptions) -> Request:
        varies = any(number.value and number.coefficient not in (0, "b") for number in numbers_of(parameters))
        if options.temperature_dependent is None and not varies:  # a column of plain numbers stays one
            options = replace(options, temperature_dependent=False)
        return replace(request_to_replace(self._study, parameters, options), temperature_K=self._temperature_K)

    def _leave(self, parameters: ParameterSet, reason: str) -> None:
        fit = Fit(parameters.id, parameters.model, parameters.id, reason, [], [], [], {})
        self.results[parameters.id] = Fitted(fit, None)
