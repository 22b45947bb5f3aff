"""One reader or writer for each file format.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
