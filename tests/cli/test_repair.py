import codecs
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook

import auditor
from auditor.fitting.refit import Fitted, fit_set
from auditor.formats.remarks import NewRow
from auditor.study.validation.rewriting import set_document
from tests.support.commands import command, document
from tests.support.studies import EXAMPLES
from tests.support.web import pdf_pages

HEAD = "[IPD]\r\nComment={} data\r\nUnits=cal/mol\r\n# é\r\n"
GOOD = "67-56-1   64-17-5  5.0  .5  .3  Methanol/Ethanol p1\r\n"
BAD = "64-17-5  108-88-3\t1  2 .3  Ethanol/Toluene p2\r\n"
METHANOL_HEXANE = "67-56-1 110-54-3 1619.3830 1622.2910 .4365 Methanol/Hexane p224 1/2c\r\n"
PREDICTED = "2-hexanone", "1-bromopentane"  # a prediction replaces only an absurd row, such as one with alpha over 1


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def verdicts(file, **more):
    return [each.verdict for each in auditor.audit(auditor.load(file), **more)]


def table(rows=GOOD + BAD, model="NRTL", encoding="cp1252"):
    Path("old.ipd").write_bytes((HEAD.format(model) + rows).encode(encoding))
    return Path("old.ipd").read_bytes()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_only_the_failing_row_changes(capsys, encoding):
    old = table(GOOD + BAD + GOOD.rstrip(), encoding=encoding)
    repair = document(capsys, "refit", "old.ipd", "--out", "new.ipd")["repair"]
    assert [(row["id"], row["line"]) for row in repair["replaced"]] == [("row-2", 6)]
    text = Path("new.ipd").read_bytes().decode(encoding)
    row = text.splitlines(True)[5]
    assert text.replace(row, BAD).encode(encoding) == old == Path("old.ipd").read_bytes()
    assert row.startswith("64-17-5  108-88-3\t")
    assert "Ethanol/Toluene p2 (auditor: re-fitted for 101.3 kPa and 298.15 K, " in row
    assert "rests on 10." in row
    assert verdicts("new.ipd") == ["consistent"] * 3


def test_a_row_that_wilson_cannot_make_right_is_kept_and_listed_everywhere(capsys):
    splits = "7732-18-5 110-54-3 0 0 Water/Hexane\r\n"
    table(splits + "64-17-5 110-54-3 0 0 Ethanol/Hexane\r\n", "Wilson")
    status, out, _ = command(capsys, "refit", "old.ipd", "--out", "new.ipd", "--report", "report", "--pdf")
    assert (status, "row-1 (line 5)" in out, "1 of 2 pass" in out) == (0, True, True)
    assert splits.encode() in Path("new.ipd").read_bytes()
    page = Path("report/index.html").read_text()
    assert ("forms two liquids" in page, "<svg" in page, "Before: " in page) == (True, True, True)
    assert "Left as they were" in pdf_pages(Path("report/report.pdf").read_bytes())[0]
    (left,) = document(capsys, "refit", "old.ipd", "--out", "new.ipd")["repair"]["left"]
    assert "Wilson never does" in left["reason"]


def test_the_table_is_written_unchanged_when_no_failing_row_can_be_mended(capsys):
    old = table("7732-18-5 110-54-3 0 0 Water/Hexane\r\n", "Wilson")
    assert "Written, unchanged: new.ipd" in command(capsys, "refit", "old.ipd", "--out", "new.ipd")[1]
    assert Path("new.ipd").read_bytes() == old


def test_a_row_that_fails_as_written_is_taken_out_again(capsys, monkeypatch):
    table()
    monkeypatch.setattr(
        "auditor.repairing.table.new_rows", lambda s, *_: {0: NewRow(replace(s.pairs[0], ij=0.0, ji=0.0), "")}
    )
    repair = document(capsys, "refit", "old.ipd", "--out", "new.ipd")["repair"]
    assert (repair["replaced"], "as this table holds it" in repair["left"][0]["reason"]) == ([], True)


def test_set_temperature_and_no_literature(capsys):
    old = table(BAD + BAD)
    document(capsys, "refit", "old.ipd", "--out", "one.ipd", "--set", "row-2", "--temperature", 340)
    assert [v == "consistent" for v in verdicts("one.ipd", temperature_K=340)] == [False, True]
    document(capsys, "refit", "old.ipd", "--out", "same.ipd", "--no-literature")
    assert Path("same.ipd").read_bytes() == old


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--out", "old.ipd"], "never changed"),
        (["--out", "new.csv"], "ends in .ipd"),
        (["--out", "new.ipd", "--temperature-dependent"], "constant energies only"),
        (["--out", "new.ipd", "--set", "row-9"], "There is no set"),
        (["--out", "new.ipd", "--temperature", "-5"], "--temperature"),
    ],
)
def test_refusals(capsys, words, said):
    old = table()
    status, _, err = command(capsys, "refit", "old.ipd", *words)
    assert (status, said in err, Path("old.ipd").read_bytes()) == (2, True, old)


def test_a_dwsim_row_keeps_its_fields_and_decimal_commas(capsys):
    Path("old.dat").write_text("NRTL ID1;ID2;A12;A21;alpha\nEthanol;Hexane;0,5;0,5;0,3;\n")
    document(capsys, "refit", "old.dat", "--out", "new.dat")
    cells = Path("new.dat").read_text().splitlines()[1].split(";")
    assert (len(cells), "," in cells[2], "." in cells[2], cells[5][:9]) == (6, True, False, "(auditor:")
    assert verdicts("new.dat") == ["consistent"]


def test_a_list_keeps_its_style_and_says_what_is_predicted(capsys):
    head = 'sep=;\n;i;j;model;unit;ij;ji;alpha;t/°C\n;"methanol";ethanol;nrtl;kJ/mol;0,01;0,02;0,3;25\n'
    Path("old.csv").write_text(
        head + f";{PREDICTED[0]};{PREDICTED[1]};nrtl;kJ/mol;-4,5;-3;3,5;25", encoding="utf-8-sig"
    )
    repair = document(capsys, "refit", "old.csv", "--out", "new.csv", "--temperature", 313.15)["repair"]
    assert Path("new.csv").read_bytes().startswith(codecs.BOM_UTF8 + head.encode())
    comment, row = Path("new.csv").read_text(encoding="utf-8").splitlines()[3:]
    assert (repair["replaced"][0]["prediction_alone"], "rests on a prediction alone" in comment) == (True, True)
    assert ("." in row, row.endswith(";40,0")) == (False, True)
    assert verdicts("new.csv") == ["consistent"] * 2


def test_aspen_coefficients_and_a_note_of_several_lines(capsys):
    rows = 'i,j,model,form,b12 (K),b21 (K),alpha,note\nethanol,hexane,nrtl,aspen,1,1,0.3,"a, ""b""\nc"\n'
    Path("old.csv").write_text(rows)
    document(capsys, "refit", "old.csv", "--out", "new.csv")
    assert auditor.load("new.csv").note_of("row-1").startswith('a, "b"\nc (auditor: ')
    assert "=" not in Path("new.csv").read_text()
    assert verdicts("new.csv") == ["consistent"]


def test_a_workbook_keeps_its_other_cells_and_its_formulas(capsys):
    book = Workbook()
    book.active.append([None, "i", "j", "model", "unit", "ij", "ji", "alpha"])
    book.active.append([None, "ethanol", "hexane", "nrtl", "K", 0, 0, 0.3])
    book.active.append([None, "ethanol", "heptane", "nrtl", "K", 0, "=1+1", 0.3])
    book.create_sheet("notes")["A1"] = "mine"
    book.save("made.xlsx")
    with zipfile.ZipFile("made.xlsx") as made, zipfile.ZipFile("old.xlsx", "w") as old:
        for name in made.namelist():  # a spreadsheet saves the value of a formula beside it
            old.writestr(name, made.read(name).replace(b"<v />", b"<v>2</v>").replace(b"<v></v>", b"<v>2</v>"))
    repair = document(capsys, "refit", "old.xlsx", "--out", "new.xlsx")["repair"]
    assert "is a formula" in repair["left"][0]["reason"]
    new = load_workbook("new.xlsx")
    assert (new.active["G3"].value, new["notes"]["A1"].value, new.active["F2"].value > 100) == ("=1+1", "mine", True)
    assert new.active["A5"].value.startswith("# row 2 (auditor: ")
    assert verdicts("new.xlsx")[0] == "consistent"


@pytest.mark.parametrize(("model", "out"), [("nrtl", "set.toml"), ("uniquac", "set.ipd"), ("wilson", "set.json")])
def test_two_names_give_a_set_that_passes(capsys, model, out):
    assert document(capsys, "pair", "64-17-5", "toluene", "--model", model, "--out", out)["written"] == out
    assert [(each.verdict, each.support) for each in auditor.audit(auditor.load(out))] == [("consistent", "literature")]


def test_two_unknown_names_give_nothing(capsys):
    status, out, _ = command(capsys, "pair", "unobtainium", "water", "--model", "uniquac", "--out", "set.toml")
    assert (status, "Nothing was written" in " ".join(out.split()), Path("set.toml").exists()) == (0, True, False)
    assert command(capsys, "pair", "ethanol", "water", "--model", "nrtl")[0] == 2


def test_a_set_from_the_prediction_says_so_wherever_it_goes(capsys):
    Path("old.csv").write_text("i,j,model,unit,ij,ji,alpha\n{},{},nrtl,K,-500,-400,3\n".format(*PREDICTED))
    assert "On a prediction alone" in command(capsys, "audit", "old.csv", "--refit", "--report", "report")[1]
    assert "a prediction alone" in Path("report/index.html").read_text()
    assert "no measured value" in " ".join(command(capsys, "show", 2)[1].split())
    for out in ("set.toml", "set.ipd"):
        command(capsys, "export", "--set", 2, "--out", out, "--temperature", 298.15)
        assert "no measured value" in auditor.load(out).note_of("row-1")
    assert "(auditor: rests on a prediction alone)" in Path("set.ipd").read_text()


def test_a_set_that_cannot_be_fitted_is_tried_once(capsys):
    table("7732-18-5 110-54-3 0 0 Water/Hexane\r\n", "Wilson")
    assert "Wilson never does" in document(capsys, "audit", "old.ipd", "--refit")["fits"][0]["failure"]
    assert "Nothing to do" in command(capsys, "recheck", "--refit")[1]


def test_python_repairs_as_the_command_does(capsys):
    table(GOOD + BAD + METHANOL_HEXANE, "NRTL at 1 atm")
    printed = document(capsys, "refit", "old.ipd", "--out", "new.ipd")
    written = Path("new.ipd").read_bytes()
    for made in ("new.ipd", "auditor.db"):
        Path(made).unlink()
    assert auditor.repair("old.ipd", "new.ipd").to_dict() == printed
    assert (Path("new.ipd").read_bytes(), Path("auditor.db").exists()) == (written, False)
    use = printed["repair"]["replaced"][0]["uses"][0]
    assert [use[key] for key in ("use", "pressure_kPa", "new")] == ["distillation", 101.325, "consistent"]
    assert (use["old"] != "consistent", bool(use["old_reasons"]), use["new_reasons"]) == (True, True, [])
    for path, out, said in (("old.ipd", "old.ipd", "never changed"), ("old.ipd", "a.csv", "ends in .ipd")):
        with pytest.raises(auditor.InputError, match=said):
            auditor.repair(path, out)


def test_an_offered_row_can_be_pasted(capsys, monkeypatch):
    """The fit is made to keep the row, so that this holds wherever the line between kept and replaced is drawn."""

    def kept(request, policy):
        found = fit_set(request, policy)
        return Fitted(replace(found.fit, failure="It is kept.", offered=set_document(found.parameters)), None)

    old = table(BAD, "NRTL at 1 atm")
    monkeypatch.setattr("workers.refitting.fit_set", kept)
    out = command(capsys, "refit", "old.ipd", "--out", "new.ipd", "--jobs", 1)[1]
    assert (Path("new.ipd").read_bytes(), "1 with another row offered" in out) == (old, True)
    assert "Offered for 101.325 kPa, in cal/mol" in command(capsys, "show", 1)[1]
    table(out.partition("  line 5: ")[2].partition("\n")[0], "NRTL at 1 atm")
    assert verdicts("old.ipd") == ["consistent"]


def test_a_replaced_row_of_a_list_states_only_what_it_was_made_for():
    head = "i,j,model,unit,ij,ji,alpha,T/K,p/bar,databank,note\n"
    Path("old.csv").write_text(head + "ethanol,toluene,nrtl,K,0,0,0.3,300,,chemsep,\n")
    auditor.repair("old.csv", "new.csv", pressure_kPa=20)
    assert ',,0.2,,"(auditor: re-fitted for 20 kPa, ' in Path("new.csv").read_text()
    assert verdicts("new.csv") == ["consistent"]


def test_a_pressure_is_for_sets_with_no_data(capsys):
    status, _, err = command(
        capsys, "refit", EXAMPLES / "water-formic-acid-ester.toml", "--out", "a.toml", "--pressure", 9
    )
    assert (status, "--pressure: A set with data" in err) == (2, True)
    with pytest.raises(auditor.InputError, match="A set with data"):
        auditor.refit(auditor.load(EXAMPLES / "water-formic-acid-ester.toml"), pressure_kPa=9)
    table(BAD)
    document(capsys, "refit", "old.ipd", "--out", "a.toml", "--pressure", 20)
    for study in (auditor.load("a.toml"), auditor.refit(auditor.load("old.ipd"), pressure_kPa=20).study):
        assert (study.sets[0].pressure_kPa, study.sets[0].temperature_K) == (20, None)


def test_a_set_from_two_names_goes_wherever_a_study_does(capsys):
    made = auditor.fit_pair("ethanol", "toluene", model="NRTL", pressure_kPa=101.325)
    # The handbooks' azeotrope at 1 atm has 81 mol % ethanol, and boils at 349.9 K.
    boiling = auditor.bubble_point(made.study, "nrtl", [0.81, 0.19], pressure_kPa=101.325)
    assert (boiling.temperature_K, boiling.y[0]) == (pytest.approx(349.9, abs=0.7), pytest.approx(0.81, abs=0.02))
    assert auditor.to_thermo(made.study, "nrtl").gammas()[0] > 1
    auditor.save(made.study, "python.toml")
    document(capsys, "pair", "ethanol", "toluene", "--model", "nrtl", "--pressure", 101.325, "--out", "command.toml")
    assert Path("python.toml").read_bytes() == Path("command.toml").read_bytes()
    nothing = auditor.fit_pair("unobtainium", "water", model="nrtl")
    assert (nothing.study, "on record" in nothing.fits[0].failure) == (None, True)


@pytest.mark.parametrize("asked", [{"pressure_kPa": 20}, {"temperature_K": 320, "pressure_kPa": 50}, {}])
def test_an_ipd_from_two_names_reads_back_with_its_conditions(asked):
    auditor.fit_pair("ethanol", "toluene", model="wilson", out="set.ipd", **asked)
    (made,) = auditor.load("set.ipd").sets
    found = {"temperature_K": made.temperature_K and made.temperature_K[0], "pressure_kPa": made.pressure_kPa}
    assert {key: value for key, value in found.items() if value} == asked
