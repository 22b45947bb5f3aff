"""Of the figures of a set, the one that shows the reason for its verdict."""

from collections.abc import Sequence

from auditor.checks.phrases import kelvin
from auditor.checks.result import Finding
from reports._outline import BINARY_TOPIC, TOPIC_OF_KIND
from reports.blocks import Block, Comparison, Figure, Heading
from reports.entry import ReportEntry
from reports.literature.boiling import BOILING_TOPIC, subject_showing
from reports.literature.record import LITERATURE_TOPIC
from reports.topic import Topic
from reports.typography import dataset_named, system

_OF_THE_LITERATURE = ("literature_mismatch", "prediction_mismatch")
# These are about a number or a proof, which no curve shows.
_UNDRAWN = ("extreme_parameter", "implausible_activity", "missing_pair", "not_evaluable", "unproved")


def telling_figure(entry: ReportEntry, evidence: Sequence[Block], finding: Finding | None) -> Figure | None:
    """`evidence` is the set's, as drawn. Without a finding, it is the figure of what tested the set."""
    code, about = (finding.code, finding.evidence) if finding else ("", {})
    names, dataset = about.get("components", ()), about.get("dataset")
    claimed = [entry.study.dataset(each) for each in ([dataset] if dataset else entry.parameters.datasets)]
    of_data = [TOPIC_OF_KIND[each.traits] for each in claimed]
    if code in _UNDRAWN:
        return None
    boiling = _under([BOILING_TOPIC], evidence)
    if finding:
        boiling = [each for each in boiling if each.subject == subject_showing(finding)]
    elif claimed or not any(use.counts and use.pressure_kPa for use in entry.audit.uses):
        boiling = []
    if boiling:
        return boiling[0]
    if code in _OF_THE_LITERATURE or not (finding or claimed):
        figures = _under([LITERATURE_TOPIC], evidence)
        figures = [each for each in figures if not names or each.subject == f"facts of {system(names)}"]
    elif names and not dataset:
        # The figure of another pair would show nothing of it.
        drawn = _under([BINARY_TOPIC, *TOPIC_OF_KIND.values()], evidence)
        figures = [each for each in drawn if each.subject == system(names) or code in each.only_for]
    else:
        figures = _under(of_data, evidence)
    where = [dataset_named(dataset)] if dataset else []
    where += [kelvin(about["temperature_K"])] if about.get("temperature_K") else []
    return max(
        (each for each in figures if code in each.only_for or not each.only_for),
        key=lambda each: (code in each.only_for, sum(words in each.title + each.caption for words in where)),
        default=None,
    )


def _under(topics: Sequence[Topic], evidence: Sequence[Block]) -> list[Figure]:
    """Those of the set as printed, where a re-fit stands beside it."""
    titles, is_wanted, figures = {topic.title for topic in topics}, False, []
    for block in evidence:
        if isinstance(block, Heading):
            is_wanted = block.text in titles
        figure = block.sides[0][1] if isinstance(block, Comparison) else block
        if is_wanted and isinstance(figure, Figure):
            figures.append(figure)
    return figures
