"""Alembic migrations of the store. A released one is never edited.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
