"""Synthetic studies for the report's tests, and a reader of its pages."""

import json
from dataclasses import replace
from html.parser import HTMLParser
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory

from auditor.checks.audit import audit_set
from auditor.checks.policy import Policy
from auditor.checks.result import SUPPORTS, VERDICTS
from auditor.formats.load import load
from reports import site as _site
from reports.entry import NONE_FOUND, ReportEntry, Subjects, Summary


def entry_of(names, taus, *, rows=(), max_liquids=2, policy=None, **set_keys):
    """An audited NRTL set. `taus` has (ij, ji, alpha) for each pair in order; a row is its liquids."""
    parameters = {
        "id": "synthetic",
        "model": "nrtl",
        "components": list(names),
        "form": "direct",
        "temperature_K": 300,
        "pairs": [
            {"i": i, "j": j, "ij": ij, "ji": ji, "alpha": alpha}
            for (i, j), (ij, ji, alpha) in zip(combinations(names, 2), taus, strict=True)
        ],
    } | set_keys
    parameters = {key: value for key, value in parameters.items() if value is not None}
    document = {
        "format": 1,
        "title": f"Synthetic {names[0]}",
        "max_liquids": max_liquids,
        "components": [{"name": name} for name in names],
        "sets": [parameters],
    }
    if rows:
        liquids = ("I", "II", "III")[: len(rows[0])]
        parameters["datasets"] = ["data"]
        document["datasets"] = [
            {
                "id": "data",
                "kind": "lle",
                "components": list(names),
                "temperature_K": 300,
                "columns": [f"x{i + 1}_{liquid}" for liquid in liquids for i in range(len(names))],
                "rows": [[x for liquid in row for x in liquid] for row in rows],
            }
        ]
    with TemporaryDirectory() as folder:
        path = Path(folder) / "study.json"
        path.write_text(json.dumps(document))
        study = replace(load(path), file="study.json")
    policy = policy or Policy()
    return ReportEntry(study, audit_set(study, study.sets[0], policy), policy)


def with_audit(entry, **changes):
    return replace(entry, audit=replace(entry.audit, **changes))


def subjects_of(entries):
    entries = list(entries)
    summaries = [
        Summary(
            *(
                number,
                audit.id,
                audit.model,
                " + ".join(audit.components),
                entry.study.title,
                audit.file,
                audit.verdict,
            ),
            [(finding.code, finding.severity, finding.message) for finding in audit.findings],
            len(audit.not_checked),
            entry.refit.audit.verdict if entry.refit else entry.failed_fit and NONE_FOUND,
            audit.support,
            in_brief(audit.uses),
        )
        for number, entry in enumerate(entries, 1)
        for audit in [entry.audit]
    ]
    policies = {entry.audit.policy_hash: entry.policy for entry in entries}
    return Subjects(summaries, lambda positions: (entries[k] for k in positions), policies)


def write_report(folder, entries, advance=lambda: None, **wishes):
    return _site.write_report(folder, subjects_of(entries), _site.Wishes(**wishes), advance)


class Page(HTMLParser):
    """A page's tags, its text outside the figures, and the texts inside them."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.figure_texts, self.text, self._inside = [], [], "", None
        self.feed(path.read_text(encoding="utf-8"))
        self.text = self.text.replace("\u00a0", " ")

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag in ("svg", "style") and self._inside is None:
            self._inside = tag

    def handle_endtag(self, tag):
        if tag == self._inside:
            self._inside = None

    def handle_data(self, data):
        if self._inside is None:
            self.text += data
        elif self._inside == "svg" and data.strip():
            self.figure_texts.append(data)

    def count(self, name):
        return sum(tag == name for tag, _ in self.tags)

    def values(self, attribute):
        return [attrs[attribute] for _, attrs in self.tags if attribute in attrs]


def in_brief(uses):
    """As the store gives them: the worst verdict and the least support of each use."""
    by_use = {each.use: [other for other in uses if other.use == each.use] for each in uses}
    return {
        use: (
            max((each.verdict for each in alike), key=VERDICTS.index),
            max((each.support for each in alike), key=SUPPORTS.index),
        )
        for use, alike in by_use.items()
    }
