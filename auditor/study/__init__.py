"""The validated, immutable description of a study.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
