"""Electrolyte UNIQUAC on measured data: direct fits, and parameters taken over from the subsystems."""

import argparse
import csv
import json
import logging
import tempfile
import time
import tomllib
from pathlib import Path

from _corpus import DEFAULT_FOLDER, machine

import auditor

MODEL = "electrolyte-uniquac"
# So that a set which misses its data is still returned, and its error can be measured.
LENIENT = auditor.Policy(severities={"poor_fit": "note", "unstable_liquid": "note"})
# Five rows of this source give pressures up to 40 % apart for one and the same state.
CONTRADICTORY = "10.1021/je3000469"


def loaded(document: dict) -> auditor.Study:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "study.json")
        path.write_text(json.dumps(document))
        return auditor.load(path)


def nitrate_in(solvent: str, corpus: Path) -> auditor.Study:
    table = corpus / "solvents-and-salts" / f"{'water' if solvent == 'water' else 'alcohol'}_salt_TPx.csv"
    series: dict[tuple[str, str], list[list[float]]] = {}
    for row in csv.DictReader(table.read_text().splitlines()):
        if (row["solvent"], row["salt"]) == (solvent, "LiNO3") and row["doi"] != CONTRADICTORY:
            values = [float(row[key]) for key in ("T_K", "P_kPa", "salt_value")]
            series.setdefault((row["doi"], row["salt_basis"]), []).append(values)
    r, q = {"water": (0.92, 1.4), "ethanol": (2.1055, 1.972)}[solvent]
    components = [
        {"name": solvent, "r": r, "q": q},
        {"name": "LiNO3", "ions": {"Li+": 1, "NO3-": 1}, "molar_mass_g_mol": 68.946},
        {"name": "Li+", "charge": 1, "r": 1.0, "q": 1.0},
        {"name": "NO3-", "charge": -1, "r": 1.64, "q": 1.6},
    ]
    datasets = [
        {
            "id": doi,
            "kind": "vle",
            "components": [solvent, "LiNO3"],
            "basis": "mass" if basis == "mass_fraction" else "mole",
            "columns": ["T_K", "P_kPa", "molality" if basis.startswith("molality") else "x2"],
            "rows": rows,
        }
        for (doi, basis), rows in series.items()
    ]
    return loaded({"format": 1, "title": f"LiNO3 in {solvent}", "components": components, "datasets": datasets})


def show(what: str, study: auditor.Study, **options: object) -> None:
    start = time.process_time()
    result = auditor.refit(study, model=MODEL, **options)
    print(f"{what} ({time.process_time() - start:.0f} s): {result.fits[0].failure or result.sets[0].verdict}")
    print("   ", sorted({finding.code for audited in result.sets for finding in audited.findings}))
    for deviation in (deviation for audited in result.sets for deviation in audited.deviations):
        means = {key: round(value, 4) for key, value in vars(deviation).items() if isinstance(value, float)}
        print(f"    {deviation.dataset}, {deviation.points} rows: {means}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path, default=DEFAULT_FOLDER.parent)
    corpus = parser.parse_args().corpus
    logging.disable(logging.WARNING)  # of the ThermoML blocks on pure compounds
    print(machine())
    for solvent in ("water", "ethanol"):
        show(f"LiNO3 in {solvent}", nitrate_in(solvent, corpus))
    copper, plain = (
        tomllib.loads((corpus / "vle" / f"1-propanol-water{name}.toml").read_text())
        for name in ("-copper-chloride", "")
    )
    show("1-propanol + water + CuCl2", loaded(copper))
    show("the same, with constant energies", loaded(copper), temperature_dependent=False)
    show("acetone + methanol + LiNO3", auditor.load(corpus / "vle" / "acetone-methanol-lithium-nitrate.toml"))
    # The ThermoML file also holds the authors' data on the two solvents, and on the salt in methanol.
    nitrate = dict(auditor.load(corpus / "thermoml" / "j.fluid.2006.09.007.xml").document)
    for name, document in (
        ("CuCl2", copper | {"datasets": copper["datasets"] + plain["datasets"]}),
        ("LiNO3", nitrate),
    ):
        for adjust in (False, True):
            what = f"{name}, from the subsystems{', adjusted' * adjust}"
            show(what, loaded(document), staged=True, adjust=adjust, policy=LENIENT)


if __name__ == "__main__":
    main()
