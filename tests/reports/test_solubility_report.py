from dataclasses import replace

import auditor
from reports._entry import ReportEntry
from reports._site import write_report
from tests.support.solubility import published


def page_of(tmp_path, name, set_id):
    study = published(name)
    study = replace(study, sets=tuple(parameters for parameters in study.sets if parameters.id == set_id))
    entry = ReportEntry(study, auditor.audit(study)[0], auditor.Policy())
    return write_report(tmp_path, [entry]).read_text(encoding="utf-8")


def test_the_maximum_of_the_curve_is_marked(tmp_path):
    page = page_of(tmp_path, "nicotinamide", "ouyang-methyl-acetate-nrtl")
    assert all(
        words in page for words in (">maximum<", ">melting point<", "The curve has a maximum at", "x, calculated")
    )


def test_each_solvent_composition_has_its_curve(tmp_path):
    page = page_of(tmp_path, "flavonoid", "chrysin-mixed-wilson-linear")
    assert all(f">{share}<" in page for share in (0, 0.2, 0.4, 0.6, 0.8, 1))
