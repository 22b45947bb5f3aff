"""Audit results as figures and pages. Nothing here decides a verdict.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
