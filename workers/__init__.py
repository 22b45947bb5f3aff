"""Runs audits of stored sets and stores the results.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
