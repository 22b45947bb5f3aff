import base64
import re

import pytest

import auditor
from auditor.web import _repairing
from tests.store.builders import query
from tests.support.web import upload

HEAD = b"[IPD]\nComment=NRTL data @ 1atm\nUnits=cal/mol\n67-56-1 64-17-5 5.0 .5 .3 Methanol/Ethanol\n"
TABLE = ("<b>mine.ipd", HEAD + b"64-17-5 108-88-3 1 2 .3 Ethanol/Toluene\n")


def saved(folder, name, content):
    (folder / name).write_bytes(content)
    return auditor.load(folder / name)


def test_a_table_comes_back_repaired_and_nothing_is_stored(client, database, tmp_path):
    assert 'action="/repair"' in client.get("/repair").text
    asked = {"data": {"pressure_kPa": "50", "temperature_K": ""}}
    answer = upload(client, TABLE, route="/api/repair", **asked).json()
    table = base64.b64decode(answer["table"])
    assert (table.startswith(HEAD), b"(auditor: re-fitted for 50 kPa" in table) == (True, True)
    assert [row["line"] for row in answer["repair"]["replaced"]] == [5]
    assert answer["sets"][0]["file"] == answer["repair"]["written"] == "<b>mine-repaired.ipd"
    assert {each.verdict for each in auditor.audit(saved(tmp_path, "new.ipd", table), pressure_kPa=50)} == {
        "consistent"
    }
    assert upload(client, TABLE, route="/api/repair/table", **asked).content == table
    page = upload(client, TABLE, route="/repair", **asked).text
    assert base64.b64decode(re.search(r'base64,([^"]+)">Download', page)[1]) == table
    assert ("<b>mine" in page, "ethanol + toluene" in page.replace("\xa0", " ")) == (False, True)
    assert query(database, "SELECT count(*) FROM sources") == [(0,)]


def test_dwsims_numbers_are_named_by_the_list_that_comes_with_them(client):
    files = ("nrtl.dat", b"NRTL\n1;2;5;0.5;0.3;\n"), ("ChemSep_IDs.txt", b"1\tMethanol\n2\tEthanol\n")
    repair = upload(client, *files, route="/api/repair").json()["repair"]
    assert (repair["passed"], repair["untested"]) == (1, 0)


@pytest.mark.parametrize(
    ("files", "fields", "said"),
    [
        ([TABLE, ("other.ipd", HEAD)], {}, "one table at a time"),
        ([("study.toml", b"format = 1")], {}, "not a table that can be repaired"),
        ([TABLE], {"pressure_kPa": "101325"}, "1 atm is 101.325"),
        ([TABLE], {"temperature_K": "25"}, "Celsius"),
    ],
)
def test_refusals(client, files, fields, said):
    answer = upload(client, *files, route="/api/repair", data=fields)
    assert (answer.status_code, said in answer.text, "auditor-upload" in answer.text) == (422, True, False)


def test_the_limits_and_the_token(client, client_of, monkeypatch):
    assert upload(client_of(token="a-token-for-these-tests"), TABLE, route="/api/repair").status_code == 401
    with _repairing._one_at_a_time:
        assert upload(client, TABLE, route="/api/repair").status_code == 429
    monkeypatch.setattr(_repairing, "LONGEST_S", -1)
    assert "takes over" in upload(client, TABLE, route="/api/repair").text
    monkeypatch.setattr(_repairing, "MOST_ROWS", 1)
    assert "over 1 sets" in upload(client, TABLE, route="/api/repair").text
    assert not _repairing._one_at_a_time.locked()


def test_two_names_give_a_file_that_states_its_conditions(client, tmp_path):
    answer = client.get("/pair/set?a=ethanol&b=toluene&model=nrtl&format=ipd&temperature_K=&pressure_kPa=20")
    assert 'filename="nrtl.ipd"' in answer.headers["content-disposition"]
    (made,) = saved(tmp_path, "set.ipd", answer.content).sets
    assert (made.pressure_kPa, made.temperature_K) == (20, None)
    for names, said in (("a=water&b=hexane", "Wilson never does"), ("a=water&b=7732-18-5", "not a pair")):
        answer = client.get(f"/api/pair/set?{names}&model=wilson&temperature_K=300")
        assert (answer.status_code, said in answer.text) == (422, True)


@pytest.mark.parametrize(
    ("fields", "conditions"), [({}, "101.3 kPa"), ({"pressure_kPa": 50}, "50 kPa"), ({"temperature_K": 330}, "330 K")]
)
def test_an_upload_is_judged_where_it_was_asked_and_found_by_use(client, work, fields, conditions):
    upload(client, TABLE, data=fields)
    work()
    found = client.get("/api/sets?use=distillation").json()
    assert [(each["id"], each["use_conditions"]) for each in found["sets"]] == [("row-1", conditions)]
    assert (found["use"], found["total"], found["without_uses"]) == ("distillation", 1, 0)
    assert "with its verdict for distillation" in client.get("/sets?use=distillation").text
    assert "The verdicts below are their own" in client.get("/overview?use=distillation").text
