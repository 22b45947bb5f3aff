"""Re-fits. A result is accepted only by the audit.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
