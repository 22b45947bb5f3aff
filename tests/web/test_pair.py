import html
import re

import pytest

import auditor
from auditor.web import _pair, _shapes
from auditor.web._pair_blocks import pair_blocks
from tests.support.commands import command
from tests.support.studies import binary
from tests.support.web import HOSTILE, upload

ASKED = {"a": "water", "b": "ethanol", "temperature_K": 351}


def nrtl(name, *pairs, **more):
    return {
        "id": name,
        "model": "nrtl",
        "form": "energy",
        "unit": "cal/mol",
        "temperature_K": 351,
        "components": list(dict.fromkeys(each for pair in pairs for each in pair[:2])),
        "pairs": [dict(zip(("i", "j", "ij", "ji"), pair, strict=True), alpha=0.3) for pair in pairs],
    } | more


@pytest.fixture
def stored(client, work):
    good, others = (-58.0, 1242.0), [("ethanol", "methanol", 10, 10), ("water", "methanol", 790, -190)]
    first = [nrtl("poor", ("ethanol", "water", 50, 50)), nrtl("ternary", ("ethanol", "water", -58, 1300), *others)]
    names = [{"name": name} for name in ("ethanol", "water", "methanol")]
    upload(client, {"format": 1, "title": "One", "components": names, "sets": first})
    renamed = [{"name": "W", "cas": "7732-18-5"}, {"name": HOSTILE, "cas": "64-17-5"}]
    sets = [nrtl("good", ("W", HOSTILE, *good[::-1]))]
    upload(client, {"format": 1, "title": "Two", "components": renamed, "sets": sets})
    upload(client, binary(0.3, 0.3))
    work()


def pair_of(client, **asked):
    response = client.get("/api/pair", params=asked)
    _shapes.PairDetails.model_validate_json(response.text, extra="forbid")
    return response.json()


def test_sets_are_found_and_ranked_under_any_names_and_in_any_order(client, stored):
    found = pair_of(client, **ASKED)
    assert found.items() >= auditor.pair("water", "ethanol", temperature_K=351).to_dict().items()
    sets = {one["id"]: one for one in found["sets"]}
    assert [*sets][-1] == "poor" and sets["good"]["rank"] < sets["poor"]["rank"] == 3
    assert sets["good"]["score"]["names"] == ["W", HOSTILE]
    assert sets["good"]["score"]["missed"] == 0 < sets["poor"]["score"]["missed"]
    reverse = pair_of(client, a="64-17-5", b="water", temperature_K=351)
    assert [one["id"] for one in reverse["sets"]] == list(sets)


def test_a_sets_page_leads_to_its_pair_with_the_figure_the_rule_and_the_papers(client, stored):
    (link,) = re.findall(r'href="(/pair\?[^"]+)"', client.get("/sets/3").text)
    text = client.get(html.unescape(link)).text
    assert "3 sets at 351" in text and "Sets are ranked by their verdict" in text and "rank 3: NRTL, no. 1" in text
    assert 'href="https://doi.org/10.' in text and "<b>" not in text
    assert len(re.findall(r'href="/pair\?', client.get("/sets/2").text)) == 3


def test_what_is_not_ranked_or_not_drawn_is_said(client, stored, monkeypatch):
    monkeypatch.setattr(_pair, "MOST_RANKED", 2)
    monkeypatch.setattr("auditor.web._pair_blocks.MOST_CURVES", 1)
    names = [{"name": "water"}, {"name": "ethanol"}]
    upload(
        client, {"format": 1, "title": "Late", "components": names, "sets": [nrtl("late", ("water", "ethanol", 1, 1))]}
    )
    assert {one["id"] for one in pair_of(client, **ASKED)["unranked"]} == {"late", "poor"}
    text = client.get("/pair", params=ASKED).text
    assert all(words in text for words in ("no audit yet", "Only 2 sets are ranked", "the other 1 are not"))


def test_an_unknown_name_says_so_and_finds_only_its_exact_self(client, stored):
    found = pair_of(client, a="a", b="b")
    assert (found["facts"], len(found["notes"]), [one["support"] for one in found["sets"]]) == ([], 2, ["none"])
    assert "this order says little" in client.get("/pair?a=a&b=b").text
    text = client.get("/pair", params={"a": HOSTILE, "b": "water"}).text
    assert "is not known as one definite compound" in text and "No stored set" in text and "<b>" not in text


@pytest.mark.parametrize(
    "query", ["a=water", "a=water&b=7732-18-5", "a=a&b=b&temperature_K=-3", "a=a&b=b&temperature_K=nan"]
)
def test_what_is_no_pair_or_no_temperature_is_refused(client, query):
    assert [client.get(f"{route}?{query}").status_code for route in ("/pair", "/api/pair")] == [422, 422]
    assert client.get("/pair").status_code == 200


def test_sets_are_filtered_by_what_tested_them(client, stored):
    assert [(one["id"], one["support"]) for one in client.get("/api/sets?support=none").json()["sets"]] == [
        ("set", "none")
    ]
    assert "1 to 1 of 1" in client.get("/sets?support=none").text
    assert "but was tested against nothing" in client.get("/overview?support=none").text
    assert client.get("/api/sets?support=much").status_code == 422


def test_a_curators_evidence_reaches_the_audit_and_the_pair(client, work, tmp_path, capsys):
    (table := tmp_path / "lab & co.csv").write_text("i,j,mixing\nb,a,partial\n")
    assert command(capsys, "literature", "add", table, "--db", tmp_path / "web.db")[0] == 0
    upload(client, binary(0.3, 0.3))
    work()
    (one,) = pair_of(client, a="a", b="b")["sets"]
    assert (one["verdict"], one["support"], one["score"]["missed"]) == ("inconsistent", "literature", 1)
    for route in ("/sets/1", "/pair?a=a&b=b"):
        text = client.get(route).text
        assert "lab &amp; co.csv" in text and "literature: splits" in text and "doi.org" not in text
        assert ">4000</text>" not in text  # the statement has no range, which is no reason for such an axis


def test_sets_are_ranked_for_a_use_and_drawn_at_the_pressure_asked_for(client, database, stored):
    pair = _pair.stored_pair(database, auditor.Policy(), "water", "ethanol", 298.15, 50.0, "distillation")
    assert [(one.stored.name, one.use.verdict == "consistent") for one in pair.ranked][1:] == [
        (pair.ranked[1].stored.name, True),
        ("poor", False),
    ]
    assert {one.use.pressure_kPa for one in pair.ranked} == {50.0}
    titles = [getattr(block, "title", None) or getattr(block, "caption", None) for block in pair_blocks(pair)]
    assert {"3 sets for distillation at 50 kPa, the best first", "T-x-y and x-y of water + ethanol at 50 kPa"} <= {
        *titles
    }
    unknown = _pair.stored_pair(database, auditor.Policy(), "a", "b", 298.15, use="distillation")
    assert not unknown.ranked and "no vapour pressure" in unknown.unranked[0][1]
    text = client.get("/pair", params=ASKED).text
    assert all(words in text for words in ('action="/pair/set"', "AqSolDB", "Kooijman", "its 90 % band"))


def test_the_overview_has_the_uses_of_stored_audits(client, stored):
    assert "Verdicts by use" in client.get("/overview").text


def test_the_page_and_the_api_take_a_pressure_and_a_use(client, stored):
    asked = ASKED | {"pressure_kPa": 50, "use": "distillation"}
    found = pair_of(client, **asked)
    assert [(one["use"]["pressure_kPa"], one["use"]["verdict"] == "consistent") for one in found["sets"]] == [
        *[(50, True)] * 2,
        (50, False),
    ]
    assert "3 sets for distillation at 50" in client.get("/pair", params=asked).text
    assert client.get("/pair", params=ASKED | {"pressure_kPa": 101325}).status_code == 422
