"""Values that a study leaves out."""

from auditor.study._description import LookedUp


class NotFound(LookupError):
    def __init__(self, reason: str, cas_would_help: bool = False) -> None:
        super().__init__(reason)
        self.reason = reason
        self.cas_would_help = cas_would_help


def look_up(name: str, cas: str | None, key: str) -> tuple[LookedUp, ...]:
    raise NotFound("the study does not give it")
