"""Equilibria in, findings and a verdict out.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
