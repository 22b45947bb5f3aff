import pytest

from auditor.store._database import open_database


@pytest.fixture
def database(tmp_path):
    with open_database(str(tmp_path / "store.db")) as opened:
        yield opened
