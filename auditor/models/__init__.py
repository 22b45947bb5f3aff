"""Activity-coefficient models, one a file.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
