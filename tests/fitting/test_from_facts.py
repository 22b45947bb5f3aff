import math
from dataclasses import replace

import pytest

import auditor
from auditor.checks.policy import Policy, with_library
from auditor.literature.library import Library
from auditor.literature.observations import Observation
from tests.support.studies import binary, example, mixture, study

PAIR = ("name:a", "name:b")


def blank(a="a", b="b", model="nrtl", **keys):
    document = binary(0.0, 0.0, 0.3 if model == "nrtl" else None, model=model, form="energy", unit="K", **keys)
    document["components"] = [{"name": a}, {"name": b}]
    document["sets"][0]["components"] = [a, b]
    document["sets"][0]["pairs"][0] |= {"i": a, "j": b}
    return study(document)


def knowing(*rows):
    """Each row is a solute, a temperature and its ln gamma at infinite dilution, from two papers."""
    found = [Observation(PAIR, "gamma_inf", k, t, t, source, value) for k, t, value in rows for source in ("p", "q")]
    return with_library(Policy(), Library(found))


def ln_gamma_inf(found, kelvin):
    return auditor.audit(found.study, temperature_K=kelvin, literature=False)[0].binaries[0].ln_gamma_inf


def test_a_set_with_no_data_meets_the_facts_and_varies_as_they_do():
    facts = knowing((0, 298.0, 1.8), (1, 298.0, 1.2), (0, 350.0, 0.9), (1, 350.0, 0.7))
    found = auditor.refit(blank(temperature_K=[298.0, 350.0]), policy=facts)
    assert ln_gamma_inf(found, 298.0) + ln_gamma_inf(found, 350.0) == pytest.approx([1.8, 1.2, 0.9, 0.7], abs=0.1)
    assert found.study.sets[0].temperature_K == (298.0, 350.0)
    assert [(each.rests_on, each.sources) for each in found.fits[0].pairs] == [(["literature"], ["p", "q"])]
    assert "no independent test" in found.study.document["sets"][0]["note"]


def test_facts_at_one_temperature_give_constant_energies():
    (pair,) = auditor.refit(blank(), policy=knowing((0, 298.0, 1.8), (1, 298.0, 1.2))).study.sets[0].pairs
    assert isinstance(pair.ij, float)


@pytest.mark.parametrize("model", ["nrtl", "uniquac"])
def test_water_and_butanol_get_their_handbook_solubilities(model):
    """At 298.15 K, x(butanol) is 0.019 and 0.49 (IUPAC Solubility Data Series, vol. 15)."""
    found = auditor.refit(blank("1-butanol", "water", model))
    assert found.sets[0].verdict == "consistent"
    (gap,) = auditor.audit(found.study, temperature_K=298.15)[0].binaries[0].gaps
    assert gap == [pytest.approx(0.019, rel=0.4), pytest.approx(0.49, abs=0.1)]


def test_a_set_that_rests_on_the_prediction_alone_says_so():
    found = auditor.refit(blank("ethanol", "1-bromooctane"))
    assert (found.sets[0].support, found.fits[0].pairs[0].rests_on) == ("prediction", ["prediction"])
    assert "rests on a prediction by modified UNIFAC alone" in found.study.document["sets"][0]["note"]


def test_wilson_cannot_be_made_right_for_a_pair_that_splits():
    found = auditor.refit(blank("water", "toluene", "wilson"))
    assert found.study is None and "Wilson never does" in found.fits[0].failure


@pytest.mark.parametrize(("names", "literature"), [("ab", True), (("ethanol", "water"), False)])
def test_with_nothing_to_fit_to_there_is_no_set(names, literature):
    with pytest.raises(auditor.InputError, match="No set names measured data"):
        auditor.refit(blank(*names), literature=literature)


def test_of_a_table_only_the_rows_that_fail_are_fitted(tmp_path):
    rows = "110-54-3 142-82-5 10 -10 0.3 Hexane/Heptane\n110-54-3 64-17-5 10 -10 0.3 Hexane/Ethanol\n"
    (tmp_path / "t.ipd").write_text(f"[IPD]\nComment=NRTL\nUnits=cal/mol\n{rows}")
    assert [(each.id, each.verdict) for each in auditor.refit(auditor.load(tmp_path / "t.ipd"))] == [
        ("row-2", "consistent")
    ]


def test_a_fact_decides_a_pair_that_tie_lines_leave_open_and_the_data_still_come_first():
    tie_lines = study(example())
    names = [each.name for each in tie_lines.components]
    plain = replace(
        tie_lines, components=tuple(replace(each, cas=None, inchikey=each.name) for each in tie_lines.components)
    )
    pair, reached = tuple(sorted(names[1:])), []
    for value in (0.0, 1.2):
        facts = Library([Observation(pair, "gamma_inf", k, 298.0, 298.0, p, value) for k in (0, 1) for p in "pq"])
        found = auditor.refit(plain, set_id="nrtl", policy=with_library(Policy(), facts))
        assert found.sets[0].verdict == "consistent" and found.sets[0].deviations[0].rmsd < 0.01
        assert [each.rests_on for each in found.fits[0].pairs if {each.i, each.j} == set(pair)] == [
            ["data", "literature"]
        ]
        reached.append(
            next(math.fsum(each.ln_gamma_inf) for each in found.sets[0].binaries if set(each.components) == set(pair))
        )
    assert reached[1] > reached[0] + 0.5


def test_of_a_flowsheet_only_the_pairs_at_fault_are_fitted():
    names, document = (
        dict(zip("abc", ("hexane", "heptane", "ethanol"), strict=True)),
        mixture([[0, 5, 5], [5, 0, 5], [5, 5, 0]]),
    )
    document |= {"components": [{"name": name} for name in names.values()], "miscibility": []}
    document["sets"][0] |= {"components": [*names.values()], "form": "energy", "unit": "K"}
    for pair in document["sets"][0]["pairs"]:
        pair |= {side: names[pair[side]] for side in "ij"}
    found = auditor.refit(study(document))
    assert found.sets[0].verdict == "consistent"
    assert [(pair.ij == 5.0, pair.temperature_K is None) for pair in found.study.sets[0].pairs] == [
        (True, True),
        *[(False, False)] * 2,
    ]
