import pytest


def pytest_collection_finish(session):
    """Compile once and on two cores, not piecemeal inside whichever tests come first."""
    if session.items and not session.config.option.collectonly:
        from auditor.checks._audit import warm_up

        warm_up()


@pytest.fixture(autouse=True)
def _no_users_settings(monkeypatch):
    for variable in ("AUDITOR_DATABASE_URL", "AUDITOR_BROKER_URL", "AUDITOR_POLICY"):
        monkeypatch.delenv(variable, raising=False)
