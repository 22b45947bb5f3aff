"""Choosing by use, and auditing at a pressure."""

import csv
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.commands import command, document

# Ethanol and cyclohexane mix at 298 K. DECHEMA's set for their distillation splits them there.
TABLE = """[IPD]
Comment=NRTL data @ 1atm.
Units=cal/mol
64-17-5  110-82-7  761.7739  1393.7993  .4376  Ethanol/Cyclohexane p419 1/2c
67-56-1  64-17-5  5.0  .5  .3  Methanol/Ethanol p1
"""


@pytest.fixture(autouse=True)
def audited(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("table.ipd").write_text(TABLE)
    return " ".join(command(capsys, "audit", "table.ipd")[1].split())


def listed(capsys, *words):
    return [each["id"] for each in document(capsys, "list", *words)["sets"]]


def test_a_set_leads_with_what_it_is_good_for(audited, capsys):
    for text in (audited, " ".join(command(capsys, "show", 1)[1].split())):
        assert text.index("Good for distillation at 101.3 kPa") < text.index("false_split")
        assert "two liquids * 298.15 K inconsistent" in text
        assert "distillation 101.3 kPa consistent measurements" in text


def test_a_use_chooses_by_its_own_verdict(capsys):
    assert listed(capsys, "--verdict", "consistent") == listed(capsys, "--use", "distillation") == ["row-1", "row-2"]
    assert listed(capsys, "--use", "liquid_liquid") == ["row-2"]
    (found,) = document(capsys, "list", "--use", "liquid_liquid", "--verdict", "inconsistent")["sets"]
    assert (found["id"], found["verdict"], found["for_use"]["verdict"]) == ("row-1", "consistent", "inconsistent")
    out = " ".join(command(capsys, "list", "--use", "liquid_liquid", "--verdict", "inconsistent")[1].split())
    assert ("at 298.15 K: a false split" in out, "are those for two liquids" in out) == (True, True)
    stored = document(capsys, "pair", "ethanol", "cyclohexane", "--use", "liquid_liquid")["stored_sets"]
    assert [each["verdict"] for each in stored] == ["inconsistent"]


def test_an_export_has_a_column_for_each_use(capsys):
    def first(*words):
        command(capsys, "export", "--out", "all.csv", *words)
        return next(csv.DictReader(Path("all.csv").read_text(encoding="utf-8-sig").splitlines()))

    row = first()
    assert [row[key] for key in ("verdict", "distillation", "liquid_liquid")] == [*["consistent"] * 2, "inconsistent"]
    assert row["good_for"].startswith("Good for distillation")
    row = first("--use", "liquid_liquid", "--verdict", "inconsistent")
    assert (row["verdict"], row["verdict_is_for"]) == ("inconsistent", "liquid_liquid at 298.15 K")


def test_older_audits_are_counted_and_not_chosen(capsys):
    with closing(sqlite3.connect("auditor.db")) as connection:
        connection.executescript("DELETE FROM uses; UPDATE audits SET tested_by = NULL, checks_version = 7")
    assert "Passed over: 2 sets" in command(capsys, "list", "--use", "dilute")[1]
    command(capsys, "recheck")
    found = document(capsys, "list", "--use", "distillation")
    assert (found["without_uses"], len(found["sets"])) == (0, 2)


def test_each_pressure_has_its_own_audit_and_a_recheck_keeps_it(capsys):
    # At 10 kPa the pair boils near 286 K, inside the set's false gap.
    low = document(capsys, "audit", "table.ipd", "--pressure", 10)["sets"][0]
    assert (low["verdict"] != "consistent", low["findings"][0]["code"]) == (True, "false_split")
    assert document(capsys, "recheck", "--all")["sets"][0]["uses"][0]["pressure_kPa"] == 10
    command(capsys, "audit", "table.ipd", "--pressure", 10, "--temperature", 330)
    history = document(capsys, "show", 1)["history"]
    assert [(each["temperature_K"], each["pressure_kPa"]) for each in history] == [(None, None), (None, 10), (330, 10)]
    assert "at 330 K and 10 kPa" in " ".join(command(capsys, "show", 1)[1].split())


@pytest.mark.parametrize(
    "words", [["audit", "table.ipd"], ["refit", "table.ipd", "--out", "x.ipd"], ["pair", "a", "b"]]
)
@pytest.mark.parametrize("pressure", [101325, 0, "nan"])
def test_a_pressure_that_is_not_in_kpa_is_refused(capsys, words, pressure):
    status, _, err = command(capsys, *words, "--pressure", pressure)
    assert (status, "--pressure" in err, "1 atm is 101.325" in err) == (2, True, True)
