"""A paragraph that a referee can paste into a review. It claims no more than the audit found."""

import re
from collections.abc import Iterator, Sequence

from auditor.checks.looked_up import ASK
from auditor.checks.phrases import listed
from auditor.version import __version__
from reports.entry import Summary
from reports.typography import counted, first_sentence
from reports.wording import OF_STABILITY, REFERENCE

_MOST_DESCRIBED, _MOST_NAMED = 2, 4
_HOW_TESTED = {
    "data": "",
    None: "",
    "literature": ", tested against the literature",
    "prediction": ", but the only test of the values was a prediction, not a measurement",
    "none": ", but neither a measurement nor a prediction was there to test the values",
}
_UNMEASURED: dict[str | None, str] = {
    "prediction": "At least one of its pairs was compared with a prediction only, not with a measurement.",
    "none": "For at least one of its pairs there was neither a measurement nor a prediction to compare with.",
}
_ASSUMED = re.compile(r"This (?:is only doubtful because it )?rests on an assumption.*")


def review_paragraph(summaries: Sequence[Summary], slips: int, is_partial: bool) -> str:
    """`slips` counts the sets with a likely misprint; `is_partial` is whether anything was assumed or unchecked."""
    wrong, doubtful, sound = (
        [s for s in summaries if s.verdict == v] for v in ("inconsistent", "doubtful", "consistent")
    )
    models = listed(list(dict.fromkeys(summary.label for summary in summaries)))
    sentences = [
        f"The {models} parameters were checked as printed with auditor {__version__}, which tests the phases that "
        f"they predict (after {REFERENCE}) and their agreement with any data given.",
        *_faults([*wrong, *doubtful]),
    ]
    for support, how in _HOW_TESTED.items():
        if alike := [summary for summary in sound if summary.support == support]:
            sentences.append(f"No fault was found in {_named(alike)}{how}.")
    if slips:
        which = "The set" if len(summaries) == 1 else counted(slips, "set")
        sentences.append(
            f"{which} would fit better if read otherwise, which may mean a misprint or another convention."
        )
    # A re-fit to a prediction shows nothing of what the authors could have reached.
    measured = [summary for summary in wrong + doubtful if summary.support not in _UNMEASURED]
    if replaced := [summary for summary in measured if summary.refit == "consistent"]:
        sentences.append(f"For {_named(replaced)}, a re-fit of the same model passes these checks.")
    if wrong:
        faults = {code for one in wrong for code, severity, _ in one.findings if severity == "inconsistent"}
        constraint = " with the stability of the phases as a constraint" * bool(faults & OF_STABILITY)
        sentences.append(
            "The authors should verify the printed values and their convention and, if those are right, "
            f"fit them again{constraint}."
        )
    elif doubtful:
        sentences.append("This does not show that the values are wrong, but the authors should comment on it.")
    if is_partial:
        sentences.append("Some checks could not be made, or needed an assumption; the audit report lists them.")
    return " ".join(sentences)


def _faults(faulty: Sequence[Summary]) -> Iterator[str]:
    for summary in faulty[:_MOST_DESCRIBED]:
        reasons = " ".join(_reasons(summary)[: 2 if len(faulty) == 1 else 1])
        yield f"Set “{summary.id}” ({summary.label} for {summary.system}) is {summary.verdict}. {reasons}"
        if summary.support in _UNMEASURED:
            yield _UNMEASURED[summary.support]
    for verdict in ("inconsistent", "doubtful"):
        if rest := [summary for summary in faulty[_MOST_DESCRIBED:] if summary.verdict == verdict]:
            also = " also" * any(summary.verdict == verdict for summary in faulty[:_MOST_DESCRIBED])
            yield f"The verdict is{also} {verdict} for {_named(rest, 'other set')}."


def _reasons(summary: Summary) -> list[str]:
    """Those that carry the verdict, so that a doubt is not quoted as a fault. Each keeps the assumption under it."""
    messages = [message for _, severity, message in summary.findings if severity == summary.verdict]
    return [" ".join([first_sentence(each), *_ASSUMED.findall(each.removesuffix(f" {ASK}"))]) for each in messages]


def _named(summaries: Sequence[Summary], noun: str = "set") -> str:
    if len(summaries) > _MOST_NAMED:
        return counted(len(summaries), noun)
    return f"set{'s' * (len(summaries) > 1)} {listed([f'“{summary.id}”' for summary in summaries])}"
