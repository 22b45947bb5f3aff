"""The web page and the JSON API of `auditor serve`.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
