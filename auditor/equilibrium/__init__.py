"""Gaps, stability, tie-lines and phase maps: numbers in, numbers out.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
