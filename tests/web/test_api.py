import json
import tomllib

import pytest

import auditor
from auditor.store.errors import StoreError
from auditor.web import _shapes
from auditor.web import operations as _operations
from tests.support.studies import binary, example, study
from tests.support.web import pdf_pages, upload


def answer(response, shape, status=200):
    """It has the keys that the OpenAPI document promises, and no others."""
    assert response.status_code == status, response.text
    shape.model_validate_json(response.text, extra="forbid")
    return response.json()


def test_a_study_goes_from_upload_to_verdict_to_pdf(client, work):
    sent = upload(client, example("false-split"))
    state = answer(sent, _shapes.StudyState, 202)
    assert (state["change"], state["done"], state["sets"][0]["state"]) == ("new", False, "queued")
    place = sent.headers["location"]
    assert client.get(f"{place}/report.pdf").status_code == client.get(f"{place}/audit").status_code == 409
    assert answer(client.get("/api/status"), _shapes.Jobs)["audits"]["queued"] == 1
    assert 'http-equiv="refresh"' in client.get("/studies/1").text
    work()
    assert answer(client.get(place), _shapes.StudyState)["sets"][0]["verdict"] == "inconsistent"
    expected = auditor.audit(study(example("false-split"))).to_dict()["sets"][0] | {"file": "study.json"}
    assert answer(client.get(f"{place}/audit"), _shapes.StudyAudits)["sets"] == [expected]
    assert "Water and formic acid are miscible" in pdf_pages(client.get(f"{place}/report.pdf").content)[0]
    assert upload(client, example("false-split")).json().items() >= {("change", "unchanged"), ("done", True)}


@pytest.mark.parametrize("name", ["false-split", "water-formic-acid-ester"])
def test_a_refit_is_made_when_asked_for_whatever_the_verdict(client, work, name):
    upload(client, example(name))
    assert client.post("/api/sets/1/refit").status_code == 409  # not audited yet
    work()
    assert answer(client.post("/api/sets/1/refit"), _shapes.Refit, 202)["refit"]["state"] == "queued"
    work()
    refit = answer(client.get("/api/sets/1"), _shapes.SetDetails)["refit"]
    assert client.post("/api/sets/1/refit").json()["refit"] == refit
    new = study(tomllib.loads(client.get(f"/api/sets/{refit['number']}/study.toml").text))
    assert auditor.audit(new)[0].verdict == "consistent"
    assert "The set as printed and its re-fit" in client.get("/sets/1").text


def test_sets_are_searched_sorted_and_paged(client, work):
    for title, tau in (("Ćwik 100%", 3.0), ("Other", 0.5), ("Third", 0.6)):
        upload(client, binary(tau, tau, mixing="miscible") | {"title": title})
    work()

    def numbers(**asked):
        return [one["number"] for one in answer(client.get("/api/sets", params=asked), _shapes.SetPage)["sets"]]

    assert (numbers(), numbers(order="verdict"), numbers(offset=1, limit=1)) == ([3, 2, 1], [1, 2, 3], [2])
    assert numbers(q="%") == numbers(q="Ćwik FALSE_split") == numbers(verdict="inconsistent") == [1]
    assert numbers(model="wilson") == numbers(q="' OR 1=1 --") == []
    assert "offset=2" in client.get("/sets", params={"offset": 1, "limit": 1}).text
    assert 'href="/sets/1"' in client.get("/overview", params={"q": "Ćwik"}).text
    assert "2 parameter sets were audited" in pdf_pages(client.get("/api/report.pdf?verdict=consistent").content)[0]


def test_a_correction_is_a_revision_and_another_study_of_that_name_is_not(client, work):
    for tau, title in ((3.0, "Mine"), (0.5, "Mine"), (0.6, "Theirs")):
        last = upload(client, binary(tau, tau, mixing="miscible") | {"title": title}).json()
        work()
    assert (last["change"], client.get("/api/sets").json()["total"]) == ("new", 2)
    assert [past["verdict"] for past in client.get("/api/sets/2").json()["history"]] == ["inconsistent", "consistent"]
    assert "replaced or withdrawn" in client.get("/sets/1").text


def test_the_workbook_and_a_table_of_sets_are_taken(client, work):
    upload(client, ("mine.xlsx", client.get("/api/template.xlsx").content))
    table = b"model,form,unit,i,j,ij,ji,alpha\nnrtl,energy,K,a,b,900,900,0.2\n"
    upload(client, ("sets.csv", table), data={"temperature_K": "320"})
    work()
    assert client.get("/api/sets/1").json()["sets"][0]["verdict"] == "consistent"
    assert client.get("/api/sets/2").json()["sets"][0]["binaries"][0]["temperature_K"] == 320


def with_table(name):
    document = example()
    dataset = document["datasets"][0]
    table = "\n".join(",".join(map(str, row)) for row in (dataset.pop("columns"), *dataset.pop("rows")))
    dataset["file"] = name
    return document, table.encode()


def test_a_table_is_read_only_if_it_was_sent_too(client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    document, table = with_table("data.csv")
    (tmp_path / "data.csv").write_bytes(table)
    for name in ("data.csv", "../data.csv", "..\\data.csv", str(tmp_path / "data.csv")):
        refused = answer(upload(client, with_table(name)[0]), _shapes.Error, 422)["refused"]
        assert refused[0]["file"] == "study.json"
        assert "auditor-upload" not in json.dumps(refused)
    assert client.get("/api/sets").json()["total"] == 0
    assert upload(client, document, ("../../data.csv", table)).status_code == 202
    assert not list(tmp_path.glob("auditor-upload*"))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ([("a.toml", b"title = ")], "not valid TOML"),
        ([("a.toml", b"")], "empty"),
        ([("a.exe", b"MZ")], "cannot be read as a study"),
        ([("..", b"x")], "no usable name"),
        ([binary(1, 1), binary(2, 2)], "Two files have this name"),
        ([binary(1, 1), ("b.json", json.dumps(binary(2, 2)).encode())], "one study at a time"),
    ],
)
def test_bad_uploads_get_a_message_and_store_nothing(client, files, words):
    for route in ("/api/studies", "/studies"):
        response = upload(client, *files, route=route)
        assert (response.status_code, words in response.text) == (422, True), response.text
    assert client.get("/api/studies/1").status_code == 404


@pytest.mark.parametrize(
    ("route", "status"),
    [
        ("/api/sets/0", 404),
        (f"/api/studies/{10**30}", 404),
        ("/api/sets/x", 422),
        ("/api/sets?q=%00", 422),
        ("/api/x", 404),
    ],
)
def test_bad_requests_get_a_message(client, route, status):
    assert answer(client.get(route), _shapes.Error, status)["error"]


@pytest.mark.parametrize(("error", "status"), [(StoreError("inner"), 503), (ZeroDivisionError("inner"), 500)])
def test_a_fault_goes_to_the_log_and_not_to_the_user(client, monkeypatch, caplog, error, status):
    def fail(*_):
        raise error

    monkeypatch.setattr(_operations, "sets_numbered", fail)
    response = client.get("/sets/1")
    assert (response.status_code, "inner" in response.text, "inner" in caplog.text) == (status, False, True)


def test_a_set_with_no_data_is_refitted_and_says_that_it_is_predicted(client, work):
    upload(client, ("list.csv", b"i,j,model,unit,ij,ji,alpha\n2-hexanone,1-bromopentane,nrtl,K,-500,-400,3\n"))
    work()
    assert client.post("/api/sets/1/refit").status_code == 202
    work()
    for place in ("/sets/1", "/sets/2", "/api/sets/2/study.toml"):
        assert "no measured value" in client.get(place).text, place
