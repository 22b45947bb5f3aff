import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import create_engine

from auditor.store.database import open_database
from auditor.store.removing import delete_study
from auditor.store.sets import audited_sets, current_sets
from auditor.store.summaries import search_sets
from auditor.store.support import support_phrase
from auditor.store.uses import by_use
from migrations.upgrade import upgrade
from tests.store.builders import CONSISTENT, INCONSISTENT, audit_all, binary_study, query, store


def judged(pair, verdict, support, reasons=()):
    where = {"use": "dilute", "temperature_K": [300.0, 300.0], "pressure_kPa": None}
    return where | {"components": [*pair], "verdict": verdict, "support": support, "tested_by": [], "reasons": reasons}


def test_a_use_is_as_good_as_its_worst_pair_and_as_tested_as_its_least():
    pairs = [judged("ab", "consistent", "data"), judged("ac", "consistent", "none")]
    assert [(each.verdict, each.support) for each in by_use(pairs)] == [("consistent", "none")]
    (worst,) = by_use([*pairs, judged("bc", "doubtful", "literature", ["too high"])])
    assert (worst.verdict, worst.support, worst.reasons) == ("doubtful", "literature", "too high (b + c)")


def test_a_pair_that_could_not_be_judged_leaves_the_use_untested():
    boiled = judged("ab", "consistent", "data") | {"use": "distillation"}
    found = by_use([boiled, judged("ab", "consistent", "data"), judged("ac", "consistent", "data")])
    assert [(each.support, each.reasons) for each in found] == [("none", "a + c was not judged"), ("data", "")]


@pytest.mark.parametrize(
    ("support", "tested_by", "words"),
    [
        ("literature", "published_sets, prediction", "ChemSep's sets"),
        ("literature", "measurements, published_sets", "the literature"),
        ("none", "miscibility", "only by whether the liquids mix"),
        ("none", None, "untested"),
    ],
)
def test_the_words_say_what_tested_a_set(support, tested_by, words):
    assert words in support_phrase(support, tested_by)


def test_sql_chooses_by_use_and_a_deletion_takes_the_uses(database, tmp_path):
    store(database, tmp_path / "study.json", binary_study(CONSISTENT, INCONSISTENT))
    audit_all(database)
    audit_all(database, [each._replace(pressure_kPa=50.0) for each in current_sets(database)[:1]])
    assert query(database, "SELECT requested_pressure_kpa FROM current_audits ORDER BY set_id") == [(50.0,), (None,)]
    assert [each.name for each in audited_sets(database, use="liquid_liquid")] == ["s1"]
    total, found = search_sets(database, "", "inconsistent", None, "verdict", 0, 5, use="liquid_liquid")
    assert (total, [each.name for each in found]) == (1, ["s2"])
    delete_study(database, 1)
    assert query(database, "SELECT count(*) FROM uses") == [(0,)]


def test_the_upgrade_keeps_the_next_number_of_an_audit_and_what_a_user_added(tmp_path):
    file = tmp_path / "old.db"
    engine = create_engine(f"sqlite:///{file}")
    with engine.begin() as connection:
        upgrade(connection, "0008")
    engine.dispose()
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(
            "DELETE FROM sqlite_sequence; INSERT INTO sqlite_sequence VALUES ('audits', 40);"
            "ALTER TABLE audits ADD COLUMN my_result TEXT; CREATE INDEX mine ON audits (my_result);"
        )
    with open_database(str(file)) as database:
        store(database, tmp_path / "study.json", binary_study(CONSISTENT))
        audit_all(database)
        assert query(database, "SELECT id, my_result FROM audits INDEXED BY mine") == [(41, None)]
