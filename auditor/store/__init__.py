"""Studies and audits in SQL.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
