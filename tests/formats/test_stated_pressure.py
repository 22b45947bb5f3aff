"""A set's pressure and databank, in every format."""

from pathlib import Path

import pytest

import auditor
from tests.support.commands import command

ROW = "64-17-5 108-88-3 713.6 1147.9 .53 Ethanol/Toluene p440 1/2a\n"
LIST = "i,j,model,unit,ij,ji,alpha,{},databank\n{}ethanol,toluene,nrtl,cal/mol,713.6,1147.9,0.53,{},ChemSep\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def stated(file):
    (parameters,) = auditor.load(file).sets
    return parameters.pressure_kPa, parameters.databank


@pytest.mark.parametrize(
    ("title", "units", "cell", "kPa"),
    [("P/kPa", "", 20, 20), ("pressure_kPa", "", 20, 20), ("p (bar)", "", 0.2, 20), ("P", ",,,,,,,atm,\n", 1, 101.325)],
)
def test_a_list_gives_the_pressure_in_any_unit(title, units, cell, kPa):
    Path("list.csv").write_text(LIST.format(title, units, cell))
    assert stated("list.csv") == (kPa, "chemsep")


@pytest.mark.parametrize(("title", "cell", "said"), [("P", 1, "needs its unit"), ("P/kPa", 101325, "line 2")])
def test_no_unit_is_guessed(title, cell, said):
    Path("list.csv").write_text(LIST.format(title, "", cell))
    with pytest.raises(auditor.InputError, match=said):
        auditor.load("list.csv")


@pytest.mark.parametrize(
    ("comment", "kPa"), [("at P=1atm.", 101.325), ("@ 760 mmHg", 101.325), ("at 1 bar and at 5 bar", None), ("", None)]
)
def test_a_header_states_one_pressure_or_none(comment, kPa):
    Path("t.ipd").write_text(f"[IPD]\nComment=NRTL {comment}\nUnits=cal/mol\n{ROW}")
    assert stated("t.ipd") == (kPa, "chemsep")


@pytest.mark.parametrize("out", ["s.toml", "s.json", "s.ipd", "s.xml", "s.csv", "s.inp", "s.tsv"])
def test_both_keys_come_back_from_the_store_or_the_user_is_told(capsys, out):
    Path("list.csv").write_text(LIST.format("P/kPa", "", 20))
    command(capsys, "import", "list.csv")
    status, _, err = command(capsys, "export", "--set", 1, "--out", out, *["--format", "clapeyron"] * (out == "s.csv"))
    is_aspens = out in ("s.inp", "s.tsv")
    assert (status, "give --pressure" in err) == (0, is_aspens)
    assert stated(out) == ((None, None) if is_aspens else (20, "chemsep"))
