import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import auditor
from tests.support.commands import command, document
from tests.support.studies import EXAMPLES, binary, with_tie_lines


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "false-split.toml", "bad.toml")


def write(name, study):
    Path(name).write_text(json.dumps(study))
    return name


def poor_binary(mixing="partial", x=0.1):
    return with_tie_lines(binary(3.0, 3.0, mixing=mixing), [[[x, 1 - x], [0.8, 0.2]]])


def rows(table):
    with closing(sqlite3.connect("auditor.db")) as connection:
        return connection.execute(f"SELECT * FROM {table}").fetchall()


def test_refit_writes_stores_and_reports_a_set_that_passes(capsys):
    printed = Path("bad.toml").read_bytes()
    result = document(capsys, "refit", "bad.toml", "--out", "new.toml", "--report", "report")
    assert [(s["file"], s["id"], s["verdict"]) for s in result["sets"]] == [("new.toml", "careless-nrtl", "consistent")]
    assert len(result["fits"][0]["estimates"]) == 6
    assert auditor.audit(auditor.load("new.toml")).to_dict()["sets"] == result["sets"]
    assert Path("bad.toml").read_bytes() == printed
    assert [s["verdict"] for s in document(capsys, "list")["sets"]] == ["inconsistent", "consistent"]
    assert "(re-fit of 1)" in command(capsys, "list")[1]
    assert (document(capsys, "show", 1)["replaced_by"], document(capsys, "show", 2)["replaces"]) == (2, 1)
    page = Path("report/index.html").read_text(encoding="utf-8")
    assert page.count('class="card ') == 1
    assert all(words in page for words in ("Re-fit: water + ester", "Standard error", "not determined", "Correlations"))


def test_repeating_a_refit_or_importing_its_file_adds_nothing(capsys):
    words = ("refit", write("pair.json", poor_binary()), "--out", "new.toml")
    assert "Written: new.toml" in command(capsys, *words)[1]
    before = [rows(table) for table in ("sets", "refits", "sources")]
    assert command(capsys, *words)[0] == command(capsys, "import", "new.toml")[0] == 0
    assert [rows(table) for table in ("sets", "refits", "sources")] == before


def test_where_nothing_is_found_nothing_is_written(capsys):
    Path("new.toml").write_text("mine")
    status, out, _ = command(capsys, "refit", write("pair.json", poor_binary("miscible")), "--out", "new.toml")
    assert status == 0
    assert "no acceptable set" in out and "new.toml is as it was" in out
    assert Path("new.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--out", "bad.toml"], "never changed"),
        (["--out", "new.txt"], "ends in .toml or .json"),
        (["--out", "bad.toml/new.toml"], "cannot be used as a folder"),
        (["--out", "new.toml", "--alpha", "much"], "neither a number"),
        (["--out", "new.toml", "--set", "other"], "no set"),
    ],
)
def test_a_bad_request_is_refused_before_anything_is_stored(capsys, words, message):
    status, _, err = command(capsys, "refit", "bad.toml", *words)
    assert status == 2
    assert message in err
    assert not Path("auditor.db").exists()


def test_audit_refits_only_what_fails_and_has_data_and_only_once(capsys):
    files = [write("a.json", poor_binary()), write("b.json", poor_binary("miscible")), EXAMPLES / "flat-gap.toml"]
    result = document(capsys, "audit", *files, "--refit", "--fail-on", "inconsistent", status=1)
    assert len(result["sets"]) == 3
    assert [(s["replaces"]["file"], s["verdict"]) for s in result["refits"]] == [("a.json", "consistent")]
    assert [fit["failure"] is None for fit in result["fits"]] == [True, False]
    before = rows("refits")
    assert "Re-fits: 1 new set" in command(capsys, "audit", *files, "--refit", "--report", "report")[1]
    assert rows("refits") == before
    assert "No acceptable replacement" in Path("report/index.html").read_text(encoding="utf-8")
    assert command(capsys, "export", "--set", 4, "--out", "new.toml")[0] == 0
    assert auditor.audit(auditor.load("new.toml"))[0].verdict == "consistent"


def test_a_refit_leaves_the_list_with_the_revision_that_it_replaced(capsys):
    for x in (0.1, 0.12):
        document(capsys, "audit", write("a.json", poor_binary(x=x)), "--refit")
        listed = document(capsys, "list")["sets"]
        assert [(s["verdict"], s["tie_lines"][0]["measured"][0][0]) for s in listed] == [
            ("inconsistent", x),
            ("consistent", x),
        ]


def test_a_stored_set_is_still_tried_on_the_other_solvents_data(capsys):
    study = poor_binary()
    study["components"].append({"name": "c"})
    study = with_tie_lines(study, [[[0.011, 0.989], [0.989, 0.011]]], "with c", False, components=["c", "a"])
    result = document(capsys, "audit", write("a.json", study))
    assert result["sets"][0]["suggestions"][0]["kind"] == "other_dataset"
    assert result == auditor.audit(auditor.load("a.json")).to_dict()


def test_a_page_that_is_not_ours_is_not_overwritten(capsys):
    Path("site").mkdir()
    Path("site/index.html").write_text("mine")
    assert command(capsys, "audit", EXAMPLES / "flat-gap.toml", "--report", "site")[0] == 2
    assert Path("site/index.html").read_text() == "mine"
