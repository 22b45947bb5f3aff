from collections import Counter
from pathlib import Path

import pytest
import thermo

import auditor
from tests.support.studies import SHARED, codes, needs_shared

CHEMSEP = Path(thermo.__file__).parent / "Interaction Parameters" / "ChemSep" / "nrtl.ipd"


@pytest.fixture(scope="module")
def chemsep():
    return auditor.audit(auditor.load(CHEMSEP), temperature_K=298.15)


def named(results, *components):
    return [result for result in results if result.components == list(components)]


def test_the_gaps_of_the_chemsep_table(chemsep):
    """The counts and ends are those of a brute-force search (model-labelled)."""
    assert Counter(len(result.binaries[0].gaps) for result in chemsep) == {0: 279, 1: 67, 2: 6}
    (result,) = named(chemsep, "methanol", "hexane")
    assert [1 - x for gap in result.binaries[0].gaps for x in gap][::-1] == pytest.approx(
        [0.087, 0.395, 0.603, 0.914], abs=1e-3
    )
    assert {9.1633, 5.1012} <= {finding.evidence.get("alpha") for result in chemsep for finding in result.findings}


def test_the_cas_number_is_trusted_and_only_a_real_conflict_is_noted(chemsep):
    (conflict,) = [f.message for result in chemsep for f in result.findings if f.code == "name_conflict"]
    assert "120-94-5" in conflict and "872-50-4" in conflict
    assert named(chemsep, "methyl acetate", "methanol")


@pytest.mark.parametrize(("mixing", "expected"), [("miscible", {"false_split": "inconsistent"}), ("partial", {})])
def test_a_miscibility_table_settles_an_unconfirmed_split(chemsep, tmp_path, mixing, expected):
    pair = next(r.components for r in named(chemsep, "water", "1-butanol") + named(chemsep, "1-butanol", "water"))
    assert set(codes(named(chemsep, *pair)[0])) == {"unconfirmed_split"}
    (tmp_path / "mixing.csv").write_text(f"Component 1;Component 2;Mixing\nn-Butanol;7732-18-5;{mixing}\n")
    study = auditor.load(CHEMSEP, miscibility=auditor.load_miscibility(tmp_path / "mixing.csv"))
    assert codes(named(auditor.audit(study, temperature_K=298.15), *pair)[0]) == expected


def test_a_row_whose_r_and_q_cannot_be_found_is_unproved_and_the_rest_are_audited(tmp_path):
    rows = "64-17-5 7732-18-5 173.8 109.9 Ethanol/Water\n" * 2 + "64-17-5 X1 1 2 Ethanol/Unobtainium\n"
    (tmp_path / "t.ipd").write_text(f"[IPD]\nComment=UNIQUAC\nUnits=cal/mol\n{rows}")
    results = auditor.audit(auditor.load(tmp_path / "t.ipd"), temperature_K=351.0)
    assert [codes(result) for result in results] == [{}, {}, {"unproved": "doubtful"}]
    assert len(results[0].assumptions) == 4


def test_a_dwsim_table(tmp_path):
    (tmp_path / "t.dat").write_text("DECHEMA NRTL\n1;2;100.5;-3;0.3;MethylAcetate/Water p1\n2;2;0;0;0.3;Water/Water\n")
    study = auditor.load(tmp_path / "t.dat")
    assert [component.cas for component in study.components] == ["79-20-9", "7732-18-5", "7732-18-5"]
    assert (len(study.sets), study.sets[0].unit, study.sets[0].pairs[0].ij) == (2, "cal/mol", 100.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[IPD]\nUnits=cal/mol\n1 2 3 4\n", "does not name one model"),
        ("[IPD]\nComment=Wilson\n1 2 3 4\n", "no known unit"),
        ("[IPD]\nComment=NRTL\nUnits=K\n1 2 3 4 Water/Ethanol\n", "line 4: .* not a number"),
    ],
)
def test_a_table_that_leaves_something_open(tmp_path, text, words):
    (tmp_path / "t.ipd").write_text(text)
    with pytest.raises(auditor.InputError, match=words):
        auditor.load(tmp_path / "t.ipd")


@needs_shared
@pytest.mark.parametrize(("name", "rows"), [("uniquac.ipd", 291), ("wilson.ipd", 366), ("dwsim/uniquac.dat", 376)])
def test_the_other_tables_keep_every_row(name, rows):
    assert len(auditor.audit(auditor.load(SHARED / "corpus" / "tables" / name), temperature_K=298.15)) == rows
