import lzma
import math

import pytest

from auditor.compounds.registry import identity_of
from auditor.errors import InputError
from auditor.literature.deriving.aqsoldb import AQSOLDB_DOI, Entry, observations_of_entry
from auditor.literature.library import AQUEOUS_FILE, shipped_about
from auditor.literature.observations import pair_key
from benchmarks._solvent_chart import chart
from workers.rebuilding import aqueous_file

HEADING = "Name,InChIKey,SMILES,Solubility,SD\n"


def test_a_liquid_gives_its_solubility_and_a_split():
    solubility, split = observations_of_entry(Entry(identity_of("1-butanol"), "CCCCO", -0.05, 0.05))
    assert solubility.pair[solubility.solute] == identity_of("1-butanol")
    assert math.exp(solubility.value) == pytest.approx(0.017, abs=0.0005)  # 6.6 % by mass
    assert (solubility.details, split.kind) == ({"compiled": 1.0, "scatter": 0.12}, "splits")


@pytest.mark.parametrize(
    ("name", "smiles", "log_mol_L", "scatter"),
    [
        ("ethanol", "CCO", 1.1, 0.1),  # miscible
        ("acetonitrile", "CC#N", 0.26, 0.56),  # its sources disagree
        ("butylamine", "CCCCN", -0.3, None),
        ("toluene", "Cc1ccccc1", math.log10(1.0 / 92.138), None),  # "under 1 g/L"
        ("naphthalene", "c1ccc2ccccc2c1", -3.6, 0.1),  # a solid
        ("butane", "CCCC", -2.6, 0.1),
        ("acetic anhydride", "CC(=O)OC(C)=O", -0.5, 0.1),
    ],
)
def test_what_may_mix_or_is_no_liquid_gives_nothing(name, smiles, log_mol_L, scatter):
    assert list(observations_of_entry(Entry(identity_of(name), smiles, log_mol_L, scatter))) == []


def test_the_shipped_facts_agree_with_the_solvent_chart():
    for names, mixing in chart().items():
        if "water" in names and "2-butanone" not in names:  # at 240 g/L it is beyond the cut
            sources = {each.source for each in shipped_about(pair_key(*map(identity_of, names)))}
            assert (AQSOLDB_DOI in sources) == (mixing == "partial"), names


def test_the_table_is_built_from_a_file_or_else_kept(tmp_path):
    (path := tmp_path / "a.csv").write_text(f"{HEADING}toluene,{identity_of('toluene')},Cc1ccccc1,-2.24,0.0\n")
    assert b" solubility 1 298 298 -9.17 0 compiled=1" in lzma.decompress(aqueous_file(path, pytest.fail)[AQUEOUS_FILE])
    told = []
    assert aqueous_file(None, told.append) == {}
    assert "is kept" in told[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"a,b\n1,2\n", "lacks a column"), (b"\xff\xfe\xfa", "cannot be read"), (f"{HEADING}a,b,C\n".encode(), "line 2")],
)
def test_another_table_is_refused(tmp_path, content, words):
    (path := tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(InputError, match=words):
        aqueous_file(path, pytest.fail)
