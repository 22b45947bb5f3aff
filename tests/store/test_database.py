import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import MetaData

from auditor.checks.policy import Policy
from auditor.store.database import _bring_up_to_date, open_database
from auditor.store.errors import StoreError
from auditor.store.sets import audited_sets, current_sets
from auditor.store.tables import SCHEMA_REVISION, metadata
from migrations.upgrade import upgrade
from tests.store.builders import CONSISTENT, INCONSISTENT, audit_all, binary_study, query, store, write
from tests.support.studies import EXAMPLES
from workers.auditing import audit_stored_sets
from workers.importing import import_files

ROOT = Path(__file__).parents[2]


def refusal(address):
    with pytest.raises(StoreError) as caught, open_database(str(address)):
        pass
    return str(caught.value)


def test_the_migrations_give_the_tables(database):
    with database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    assert query(database, "SELECT version_num FROM alembic_version") == [(SCHEMA_REVISION,)]


def test_foreign_keys_are_enforced(database):
    with pytest.raises(StoreError, match=r"(?i)foreign key"), database.writing() as connection:
        connection.exec_driver_sql("INSERT INTO set_datasets VALUES (1, 1)")


def test_a_newer_database_is_refused(database):
    with database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    assert "newer release" in refusal(database.name.replace("//", "//auditor@"))


def test_other_files_are_left_alone(tmp_path):
    notes, theirs = tmp_path / "notes.txt", tmp_path / "theirs.db"
    notes.write_text("not a database\n" * 50)
    with closing(sqlite3.connect(theirs)) as connection:
        connection.execute("CREATE TABLE recipes (name)")
    for path in (notes, theirs):
        before = path.read_bytes()
        assert "not an auditor database" in refusal(path)
        assert path.read_bytes() == before


def test_a_missing_folder_is_explained(tmp_path):
    assert "folder exists" in refusal(tmp_path / "absent" / "store.db")


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://me:s3cret@/store?host={folder}",  # a folder with no server's socket in it
        "postgresql:///store?host={folder}&password=s3cret",
        "postgresql://me:a@s3cret@/store?host={folder}",
        "postgresql://me:s3cret@name:port/store",
        "other://me:s3cret@/store",
        "dbname=store password=s3cret",
    ],
)
def test_no_message_holds_the_password(address, tmp_path):
    message = refusal(address.format(folder=tmp_path))
    assert message and "s3cret" not in message


def test_processes_that_start_together_store_one_copy(tmp_path):
    study, file = write(tmp_path / "study.json", binary_study(CONSISTENT)), tmp_path / "store.db"
    command = [sys.executable, "-m", "auditor", "import", str(study), "--db", str(file)]
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=ROOT) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    with open_database(str(file)) as database:
        assert query(database, "SELECT count(*) FROM sets") == [(1,)]


def test_each_query_of_the_manual_finds_something(database, tmp_path):
    store(database, ROOT / "examples" / "water-formic-acid-ester.toml")
    for tau in (CONSISTENT, INCONSISTENT):
        store(database, tmp_path / "study.json", binary_study(tau))
        audit_all(database)
    queries = re.findall(r"```sql\n(.*?)```", (ROOT / "docs" / "database.md").read_text("utf-8"), re.S)
    assert len(queries) >= 5
    for sql in queries:
        assert query(database, sql), sql


def test_a_database_of_the_first_revision_opens_whole(database):
    """Rebuilt at the first revision, with the rows of every table that it had."""
    list(import_files(database, [EXAMPLES / "flat-gap.toml"]))
    list(audit_stored_sets(database, current_sets(database), Policy()))
    expected, tables = audited_sets(database), MetaData()
    with database.writing() as connection:
        tables.reflect(connection)
        rows = {table.name: connection.execute(table.select()).mappings().all() for table in tables.sorted_tables}
        connection.exec_driver_sql("DROP VIEW current_audits")
        tables.drop_all(connection)
        upgrade(connection, "0001")
        first = MetaData()
        first.reflect(connection)
        for table in first.sorted_tables:
            if rows[table.name] and table.name != "alembic_version":
                connection.execute(table.insert(), [dict(row) for row in rows[table.name]])
    _bring_up_to_date(database)
    assert audited_sets(database) == [stored._replace(support=None, tested_by=None) for stored in expected] != []
    with database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
