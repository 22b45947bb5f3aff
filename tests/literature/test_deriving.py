import io
import lzma
import math
import tarfile

import numpy as np
import pytest

from auditor.compounds.registry import identity_of
from auditor.formats.thermoml.evidence import observations_of
from auditor.formats.thermoml.paper import parse_paper
from auditor.literature.deriving.derive import observations_in
from auditor.literature.library import FACTS_FILE
from tests.support.studies import study
from tests.support.thermoml import ETHANOL, PRESSURE, TEMPERATURE, block, report, tag
from workers.rebuilding import shipped_files

WATER = ("water", "H2O", tag("sStandardInChIKey", "XLYOFNOQVPJJNP-UHFFFAOYSA-N"))


def derived(kind, columns, rows, names=("a", "b"), components=None, **keys):
    dataset = {"id": "d", "kind": kind, "components": list(names), "columns": columns, "rows": rows} | keys
    listed = components or [{"name": name} for name in names]
    found = observations_in(study({"format": 1, "title": "t", "components": listed, "datasets": [dataset]}), "paper")
    return {(each.kind, each.solute): each for each in found if each.pair == ("name:a", "name:b")}


def test_tie_lines_give_a_split_and_solubilities_that_a_wild_row_does_not_move():
    rows = [[t, 0.01 * math.exp(0.02 * (t - 300.0)), 0.95] for t in (280.0, 290.0, 300.0, 310.0, 320.0)]
    rows[1][1] *= 10.0
    found = derived("lle", ["T_K", "x1_I", "x1_II"], rows)
    assert (found["splits", 0].low_K, found["splits", 0].high_K) == (280.0, 320.0)
    assert math.exp(found["solubility", 0].at(290.0)) == pytest.approx(0.01 * math.exp(-0.2), rel=0.02)
    assert math.exp(found["solubility", 1].at(300.0)) == pytest.approx(0.05, rel=0.02)


def test_data_under_pressure_say_nothing():
    assert derived("lle", ["T_K", "x1_I", "x1_II"], [[300.0, 0.01, 0.95]], pressure_kPa=5000.0) == {}


@pytest.mark.parametrize(("edge", "splits"), [((0.02, 0.93), True), ((0.10, 0.14), False), ((0.1, 0.5, 0.9), False)])
def test_raffinates_with_their_solvent_rounded_to_zero_are_no_split_of_the_rest(edge, splits):
    rows = [*([x, 1.0 - x, 0.0] for x in edge), [0.3, 0.3, 0.4]]
    found = derived("cloud", ["x1", "x2", "x3"], rows, "abc", temperature_K=298.15)
    assert (("splits", 0) in found) == splits


@pytest.mark.parametrize(("margules", "has_azeotrope"), [(1.2, True), (0.2, False)])
def test_vapour_liquid_data_give_gE_and_an_azeotrope_or_none(margules, has_azeotrope):
    """Margules with one constant: gE/RT = A/4 in the middle, and y = x where A (1 - 2x) = ln(P2/P1)."""
    x, pure = np.linspace(0.05, 0.95, 13), np.array([[40.0], [25.0]])
    partial = np.array([x, 1.0 - x]) * np.exp(margules * np.array([1.0 - x, x]) ** 2) * pure
    rows = np.column_stack([x, partial[0] / partial.sum(axis=0), partial.sum(axis=0)]).round(5).tolist()
    components = [
        {
            "name": name,
            "antoine": {
                "A": math.log10(kPa) + 4.0,
                "B": 1280.0,
                "C": 0.0,
                "log": "log10",
                "pressure": "kPa",
                "temperature": "K",
            },
        }
        for name, kPa in (("a", 40.0), ("b", 25.0))
    ]
    found = derived("vle", ["x1", "y1", "P_kPa"], rows, components=components, temperature_K=320.0)
    assert found["excess_gibbs", 0].value == pytest.approx(margules / 4.0, abs=0.006)
    assert (("azeotrope", 0) in found, ("no_azeotrope", 0) in found) == (has_azeotrope, not has_azeotrope)
    if has_azeotrope:
        assert found["azeotrope", 0].value == pytest.approx(0.5 + math.log(1.6) / 2.4, abs=0.01)


def densities(fractions, other=ETHANOL, doi="10.1000/a"):
    varied, held = [("Mole fraction", "Liquid", 1)], {TEMPERATURE: 298.15, PRESSURE: 101.0}
    rows = [(x, 900.0) for x in fractions]
    measured = block([1, 2], ["Liquid"], ("Mass density, kg/m3", "Liquid", 0), varied, rows, held)
    return report([other, WATER], measured, citation=tag("Citation", tag("sDOI", doi))).encode()


@pytest.mark.parametrize(("fractions", "kinds"), [(np.arange(1, 10) / 10, ["mixes"]), ([0.1, 0.2, 0.7, 0.8, 0.9], [])])
def test_densities_show_mixing_only_if_they_leave_no_room_for_a_gap(fractions, kinds):
    found = observations_of(parse_paper(densities(fractions), "a.xml"), "a.xml")
    assert [(each.kind, each.source) for each in found] == [(kind, "10.1000/a") for kind in kinds]


def test_a_pair_that_reacts_gives_nothing():
    aldehyde = ("acetaldehyde", "C2H4O", tag("sStandardInChIKey", identity_of("acetaldehyde")))
    assert observations_of(parse_paper(densities(np.arange(1, 10) / 10, aldehyde), "a.xml"), "a.xml") == []


def test_the_shipped_facts_are_the_same_bytes_in_whatever_order_the_papers_come(tmp_path, monkeypatch):
    monkeypatch.setattr("workers.rebuilding._of_compounds", lambda sightings, tell: {})  # takes minutes
    built = []
    for order in ("ab", "ba"):
        with tarfile.open(tmp_path / f"{order}.tar.gz", "w:gz") as archive:
            for name in order:
                data, member = densities(np.arange(1, 10) / 10, doi=f"10.1000/{name}"), tarfile.TarInfo(f"{name}.xml")
                member.size = len(data)
                archive.addfile(member, io.BytesIO(data))
        built.append(shipped_files(tmp_path / f"{order}.tar.gz", 1, pytest.fail))
    assert built[0] == built[1]
    assert b"10.1000/a mixes 0 298 298 0 0\t10.1000/b mixes" in lzma.decompress(built[0][FACTS_FILE])
    assert sum(path.stat().st_size for path in built[0]) < 5e6
