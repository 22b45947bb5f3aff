"""A curator's evidence, from `literature add` to the digest."""

import csv
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.released.databases import query
from tests.support import thermoml
from tests.support.commands import command, document
from tests.support.evidence import gamma_inf, paper_file, study_file, table_file


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("AUDITOR_DATABASE_URL", raising=False)


@pytest.fixture(params=["sqlite", "postgresql"])
def db(request, monkeypatch, in_empty_folder):
    address = request.getfixturevalue("postgres").new_database() if request.param == "postgresql" else "auditor.db"
    monkeypatch.setenv("AUDITOR_DATABASE_URL", address)
    return address


def verdicts(capsys, *words):
    return {each["id"]: (each["verdict"], each["support"]) for each in document(capsys, *words)["sets"]}


def added(capsys, *paths, status=0):
    found = document(capsys, "literature", "add", *paths, status=status)["added"]
    return [(each["source"], each["change"]) for each in found]


def digest(capsys, *words):
    command(capsys, "recheck", "--digest", "digests", *words)
    (path,) = Path("digests").iterdir()
    text = path.read_text()
    path.unlink()
    return text


def thermoml_paper(doi):
    gamma = ("Activity coefficient", "Liquid", 1)
    varied, held = [("Temperature, K", "Liquid", 0)], {("Mole fraction", "Liquid", 1): 0}
    block = thermoml.block((1, 2), ("Liquid",), gamma, varied, [(293.15, 3.7), (298.15, 3.8), (303.15, 3.9)], held)
    citation = thermoml.tag("Citation", thermoml.tag("sDOI", doi))
    return thermoml.report([thermoml.ETHANOL, thermoml.WATER], block, citation=citation)


def test_evidence_makes_stale_only_its_pairs_and_the_digest_names_it(capsys, db):
    command(capsys, "audit", study_file("ab.json"), study_file("ac.json", ("a", "c")))
    digest(capsys)
    assert document(capsys, "literature", "add", table_file("lab.csv", "b,a,miscible"))["sets_affected"] == 1
    assert not document(capsys, "show", "ab")["up_to_date"]
    assert "Evidence on its pairs" in command(capsys, "show", "ab")[1]
    assert document(capsys, "show", "ac")["up_to_date"]
    text = digest(capsys)
    assert "doubtful, now inconsistent (false_split), held against the literature; because lab.csv was added" in text
    assert "ac.json" not in text

    assert added(capsys, table_file("lab.csv", "b,a,partial")) == [("lab.csv", "replaced")]
    assert "now consistent, tested only by whether the liquids mix; because lab.csv was replaced" in digest(capsys)
    assert added(capsys, "lab.csv") == [("lab.csv", "unchanged")]
    assert verdicts(capsys, "recheck") == {}

    audits = query(db, "SELECT id, audited_at FROM audits ORDER BY id")
    assert document(capsys, "literature", "remove", "lab.csv")["sets_affected"] == 1
    assert "because lab.csv was removed" in digest(capsys)
    assert query(db, "SELECT id, audited_at FROM audits ORDER BY id") == audits  # the first audit serves again
    history = document(capsys, "show", "ab")["history"]
    assert [(past["verdict"], past["added_evidence"]) for past in history] == [
        ("doubtful", []),
        ("inconsistent", ["lab.csv"]),
        ("consistent", ["lab.csv"]),
    ]


def test_a_plain_audit_on_several_processes_sees_the_evidence(capsys, db):
    assert verdicts(capsys, "audit", study_file("old.json")) == {"old": ("doubtful", "none")}
    added(capsys, table_file("lab.csv", "a,b,miscible", "A,c,miscible"))
    files = "old.json", study_file("new.json", tau=2.5), study_file("near.json", ("a", "c"))
    condemned = ("inconsistent", "literature")
    assert verdicts(capsys, "audit", *files, "--jobs", 2) == {
        "old": condemned,
        "new": condemned,
        "near": ("doubtful", "none"),
    }
    assert document(capsys, "status")["awaiting_audit"] == 0


def test_the_digest_blames_neither_a_paper_already_seen_nor_one_switched_off(capsys):
    command(capsys, "audit", study_file("ab.json", tau=0.0))
    digest(capsys)
    added(capsys, paper_file("mild.json", 1.05, "10.1/mild"))
    assert "No digest" in command(capsys, "recheck", "--digest", "digests")[1]
    added(capsys, table_file("lab.csv", "a,b,partial"))
    assert digest(capsys).endswith("; because lab.csv was added\n")
    assert digest(capsys, "--no-literature").endswith("; audited without the literature\n")


def test_a_stored_study_is_no_evidence_until_it_is_added_and_never_for_itself(capsys):
    paper = study_file("paper.json", tau=0.0, datasets=[gamma_inf(9.0)], doi="10.1/X")
    command(capsys, "import", paper)
    assert verdicts(capsys, "audit", study_file("ab.json", tau=0.0)) == {"ab": ("consistent", "none")}
    command(capsys, "recheck")
    assert added(capsys, paper) == [("10.1/x", "added")]
    assert verdicts(capsys, "recheck") == {"ab": ("doubtful", "literature")}
    assert "differs: the activity coefficient of a" in command(capsys, "show", "ab")[1]
    assert document(capsys, "literature", "remove", "https://doi.org/10.1/X")["sets_affected"] == 1


def test_a_folder_tells_what_each_file_gave(capsys):
    table_file("lab/mixing.csv", "water,toluene,partial", "a,a,miscible", "a,b,miscible")
    study_file("lab/only-sets.json")
    Path("lab/paper.xml").write_text(thermoml_paper("10.1/loose"))
    Path("lab/notes.txt").write_text("")
    with zipfile.ZipFile("lab/papers.zip", "w") as archive:
        archive.writestr("one.xml", thermoml_paper("10.1/packed"))
    status, out, err = command(capsys, "literature", "add", "lab")
    assert (status, err) == (0, "lab/notes.txt: passed over: not a study\n")
    for words in (
        "lab/only-sets.json: gave nothing",
        "lab/paper.xml: 1 fact on 1 pair, added as 10.1/loose",
        "lab/papers.zip::one.xml: 1 fact on 1 pair, added as 10.1/packed",
        "lab/mixing.csv: 2 facts on 2 pairs",
        "they are one compound",
        'exactly as written: "a", "b"',
    ):
        assert words in out
    assert [each["source"] for each in document(capsys, "literature", "remove", "lab/papers.zip")["removed"]] == [
        "10.1/packed"
    ]
    assert [each["source"] for each in document(capsys, "literature", "list")["sources"]] == [
        "10.1/loose",
        "mixing.csv",
    ]


def test_which_files_are_one_source(capsys):
    first, second = paper_file("one/data.json", 2.0), paper_file("two/data.json", 3.0)
    assert added(capsys, first, second) == [("data.json", "added"), ("two/data.json", "added")]
    assert added(capsys, paper_file("copy/data.json", 2.0)) == [("data.json", "unchanged")]
    assert added(capsys, paper_file(second, 3.0, "10.1/x")) == [("10.1/x", "replaced")]
    other = paper_file("other.json", 4.0, "10.1/x", ("a", "c"))
    assert "What two/data.json gave no longer counts" in command(capsys, "literature", "add", other)[1]
    added(capsys, second, other)
    assert added(capsys, study_file(first)) == [("data.json", "removed")]
    assert [(each["source"], each["pairs"]) for each in document(capsys, "literature", "list")["sources"]] == [
        ("10.1/x", 2)
    ]


def test_bad_input_is_refused_whole_and_leaves_what_was_stored(capsys, db):
    added(capsys, table_file("lab.csv", "a,b'); DROP TABLE evidence; --,miscible"))
    before = document(capsys, "literature", "list")
    table_file("lab.csv", "a,c,miscible", "a,b,perhaps")
    Path("cut.xml").write_text(thermoml_paper("10.1/x")[:-40])
    Path("cut.zip").write_bytes(b"PK\x03\x04")
    found = document(capsys, "literature", "add", "lab.csv", "cut.xml", "cut.zip", "absent.csv", status=2)
    assert {each["file"] for each in found["refused"]} == {"lab.csv", "cut.xml", "cut.zip", "absent.csv"}
    assert found["refused"][0]["problems"][0]["line"] == 3
    assert command(capsys, "literature", "remove", "lab.csv", "10.1/unknown")[0] == 2
    assert command(capsys, "literature", "remove")[0] == 2
    assert document(capsys, "literature", "list") == before


def test_pair_uses_the_database_and_makes_none(capsys):
    assert document(capsys, "pair", "a", "b")["mixing"] is None
    assert document(capsys, "pair", "a", "b", "--db", "absent.db")["stored_sets"] == []
    assert list(Path().iterdir()) == []
    added(capsys, table_file("lab.csv", "a,b,partial"))
    assert document(capsys, "pair", "b", "a")["mixing"] == "partial"
    names = {"split": ("water", "ethanol"), "fair": ("ethyl alcohol", "Water"), "other": ("water", "methanol")}
    command(capsys, "audit", *(study_file(f"{k}.json", v, 2.0 if k == "split" else 0.6) for k, v in names.items()))
    stored = document(capsys, "pair", "64-17-5", "water")["stored_sets"]
    assert [(each["id"], each["support"]) for each in stored] == [("fair", "literature"), ("split", "literature")]


def test_pair_leaves_an_empty_server_database_empty(capsys, postgres):
    address = postgres.new_database()
    assert document(capsys, "pair", "a", "b", "--db", address)["stored_sets"] == []
    assert query(address, "SELECT * FROM information_schema.tables WHERE table_schema = 'public'") == []


def test_an_untested_set_cannot_pass_for_a_tested_one(capsys):
    untested, tested = study_file("ab.json", tau=0.0), study_file("alkanes.json", ("hexane", "heptane"), 0.0)
    status, out, _ = command(capsys, "audit", untested, tested, "--fail-on", "untested")
    assert status == 1
    assert "set ab: consistent, untested by any measurement or prediction" in out
    assert "2 sets: 2 consistent. Of the consistent: 1 with a prediction only, 1 untested." in out
    assert command(capsys, "audit", tested, "--fail-on", "untested")[0] == 0
    assert command(capsys, "audit", untested, "--fail-on", "doubtful")[0] == 0
    assert verdicts(capsys, "list", "--support", "none") == {"ab": ("consistent", "none")}
    assert "consistent  none (untested)" in command(capsys, "list")[1]
    command(capsys, "export", "--out", "all.csv")
    rows = list(csv.reader(Path("all.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[13] for row in rows] == ["support", "none", "prediction"]
    assert command(capsys, "audit", study_file("split.json", ("hexane", "heptane")), "--fail-on", "untested")[0] == 1


def test_an_audit_without_the_literature_says_so_and_ignores_evidence(capsys):
    added(capsys, table_file("lab.csv", "a,b,miscible"))
    assert verdicts(capsys, "audit", study_file("ab.json"), "--no-literature") == {"ab": ("doubtful", "none")}
    assert "Audited without the literature: 1 set." in command(capsys, "list")[1]
    shown = command(capsys, "show", "ab")[1]
    assert "default policy without the literature" in shown
    assert "another policy" not in shown
    added(capsys, table_file("lab.csv", "a,b,partial"))
    assert verdicts(capsys, "recheck", "--no-literature") == {}
    assert verdicts(capsys, "recheck") == {"ab": ("consistent", "none")}  # that a pair splits tests no number


def test_a_miscibility_table_outlives_watching_and_its_edits_take_effect(capsys, db):
    own = {"components": [{"name": n} for n in "abc"], "miscibility": [{"pair": ["a", "c"], "mixing": "partial"}]}
    study_file("inbox/ab.json", **own)
    command(capsys, "audit", "inbox", "--miscibility", table_file("m.csv", "x,y,miscible"))
    table_file("m.csv", "a,b,miscible")
    assert verdicts(capsys, "recheck")["ab"][0] == "inconsistent"
    assert verdicts(capsys, "recheck", "--watch", "inbox") == {}
    table_file("m.csv", "a,b,partial")
    assert verdicts(capsys, "recheck", "--watch", "inbox")["ab"][0] == "consistent"
    assert document(capsys, "import", "inbox", "--miscibility", "m.csv")["imported"][0]["change"] == "unchanged"

    table_file("m.csv", "a,b,perhaps")
    assert document(capsys, "recheck", status=2)["sets"] == []
    Path("m.csv").unlink()
    study_file("inbox/ab.json", tau=2.2, **own)
    _, out, err = command(capsys, "recheck", "--watch", "inbox", "--json")
    assert json.loads(out)["sets"][0]["verdict"] == "consistent"
    assert "its stored statements stay" in err

    assert verdicts(capsys, "audit", "inbox")["ab"][0] == "doubtful"  # without the flag, as the file stands
    assert command(capsys, "recheck", "--watch", "inbox")[2] == ""


def test_list_loads_neither_numpy_nor_the_registry(capsys):
    added(capsys, table_file("lab.csv", "a,b,miscible"))
    command(capsys, "audit", study_file("ab.json"))
    script = "import sys; from auditor.cli._main import run_command; run_command(['list']); print(*sys.modules)"
    words = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "inconsistent" in words
    assert not {"numpy", "auditor.compounds.registry"} & set(words)
