import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from auditor.store._database import open_database
from auditor.store._errors import StoreError
from auditor.store._tables import SCHEMA_REVISION, metadata
from tests.store.builders import CONSISTENT, INCONSISTENT, audit_all, binary_study, query, store, write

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
    with pytest.raises(StoreError, match="FOREIGN KEY"), database.writing() as connection:
        connection.exec_driver_sql("INSERT INTO set_datasets VALUES (1, 1)")


def test_a_newer_database_is_refused(database):
    with database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    assert "newer release" in refusal(database.name)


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
