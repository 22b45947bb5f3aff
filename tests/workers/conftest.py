from tests.store.conftest import database  # noqa: F401
