"""A file that a health check can look at."""

import os
from pathlib import Path


def sign_of_life() -> None:
    """Touch AUDITOR_HEALTH_FILE, if it is set. Called whenever the database and the broker have answered."""
    if name := os.environ.get("AUDITOR_HEALTH_FILE"):
        Path(name).touch()
