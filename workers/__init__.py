"""Audits and re-fits of stored sets: in-process, or as Celery tasks on a schedule.

Private: the supported Python interface is what `auditor.__all__` lists.
"""
