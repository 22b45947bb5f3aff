import weakref
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from reports import documents as _documents
from reports import site as _site
from tests.reports.builders import Page, entry_of, subjects_of, with_audit, write_report

VERDICTS = ["consistent", "doubtful", "consistent", "inconsistent", "doubtful", "inconsistent", "consistent"]


@pytest.fixture(scope="module")
def entry():
    return entry_of(["../../a", "b"], [(0.5, 0.5, 0.2)], id="../../escape")


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(_site, "MOST_ON_ONE_PAGE", 2)
    monkeypatch.setattr(_documents, "_DRAWING_EFFORT", 2)


def many(entry):
    return (with_audit(entry, verdict=verdict) for verdict in VERDICTS)


def files(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*"))


def test_a_few_sets_make_one_file(entry, tmp_path):
    done = []
    index = write_report(tmp_path / "new" / "report", iter([entry, entry]), lambda: done.append(1))
    assert index == tmp_path / "new" / "report" / "index.html"
    assert files(index.parent) == ["index.html"]
    assert Page(index).count("svg") == len(done) == 2


def test_no_sets_is_said(tmp_path):
    assert "no parameter sets" in Page(write_report(tmp_path, [])).text


def test_many_sets_are_listed_worst_first_and_only_the_worst_are_drawn(entry, tmp_path):
    done = []
    index = write_report(tmp_path, many(entry), lambda: done.append(1), pages=5)
    pages = list(dict.fromkeys(link for link in Page(index).values("href") if "set-" in link))
    assert pages == [f"auditor-sets/set-0000{n}.html" for n in (4, 6, 2, 5, 1)]
    assert [Page(tmp_path / page).count("svg") for page in pages] == [1, 1, 0, 0, 0]
    assert "auditor report --set 1" in Page(tmp_path / pages[-1]).text
    assert "2 inconsistent, 2 doubtful and 3 consistent" in Page(index).text
    assert "Only the worst 5 have a page. The worst 2 have figures." in Page(index).text
    assert len(done) == 5
    assert files(tmp_path) == sorted(["auditor-sets", "index.html", *pages])


def test_entries_are_not_kept(entry, tmp_path):
    seen, alive = [], []

    def load(positions):
        for _ in positions:
            fresh = with_audit(entry)
            seen.append(weakref.ref(fresh))
            alive.append(sum(reference() is not None for reference in seen))
            yield fresh

    _site.write_report(tmp_path, replace(subjects_of([entry] * 30), load=load), _site.Wishes(), lambda: None)
    assert max(alive) < 10


def test_figures_are_saved_singly_under_safe_names(entry, tmp_path):
    write_report(tmp_path, [entry], figures=True, pdf=True)
    figure = "auditor-figures/figure-01-a-b-at-300-k.svg"
    assert files(tmp_path) == ["auditor-figures", figure, "index.html", "report.pdf"]
    assert "../../a + b" in ElementTree.parse(tmp_path / figure).getroot().itertext()


def test_writing_again_removes_our_pages_and_no_others(entry, tmp_path):
    write_report(tmp_path, many(entry), pdf=True, figures=True)
    (tmp_path / "kept.html").write_bytes((tmp_path / "index.html").read_bytes())
    (tmp_path / "index-9.html").write_text("mine")
    (tmp_path / "auditor-sets" / "set-00099.html").write_text("mine")
    write_report(tmp_path, [entry])
    theirs = ["auditor-sets", "auditor-sets/set-00099.html", "index-9.html", "kept.html"]
    assert files(tmp_path) == sorted([*theirs, "index.html"])


def test_a_failure_leaves_the_earlier_report_whole(entry, tmp_path):
    def failing(_):
        yield entry
        raise ConnectionError

    before = write_report(tmp_path, [entry]).read_bytes()
    with pytest.raises(ConnectionError):
        _site.write_report(tmp_path, replace(subjects_of(many(entry)), load=failing), _site.Wishes(), lambda: None)
    assert files(tmp_path) == ["index.html"]
    assert (tmp_path / "index.html").read_bytes() == before
