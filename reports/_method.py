"""How the audit was made, and what it takes to repeat it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from itertools import count

from auditor.checks.policy import DEFAULT_SEVERITIES, LIMIT_MEANINGS, RETIRED, Limits, Policy
from auditor.checks.result import SetAudit
from auditor.literature.prediction import PREDICTION
from auditor.literature.wording import CREDIT
from auditor.version import __version__
from reports.blocks import Alert, Block, Column, Heading, Inline, Paragraph, Table
from reports.entry import Summary
from reports.typography import counted
from reports.wording import REFERENCE

_OF_USES = (
    "Each pair of liquids has a verdict for three uses: distillation (bubble pressure, relative volatility and "
    "azeotropes), two liquids (whether the pair splits, and both solubilities) and high dilution (the activity "
    "coefficients at infinite dilution). The set's verdict is for the conditions that the user, the set or its table "
    "states, and a set with data answers for those. With nothing stated, both the assumed pressure and the assumed "
    "temperature count, and to fail at only one is doubtful."
)
_OF_THE_ESTIMATE = (
    "Each pair was held against one best estimate, which weighs the measurements on record, the sets in ChemSep's "
    f"tables and two predictions, {PREDICTION} and modified UNIFAC (Dortmund). It leaves out the study's own paper, "
    "and for a row of ChemSep's tables all of their sets. Each limit on a miss is widened by the estimate's "
    f"uncertainty. {CREDIT}"
)


def method_blocks(
    audits: Sequence[SetAudit], policies: Mapping[str, Policy], summaries: Sequence[Summary]
) -> Iterator[Block]:
    """`policies` is by hash."""
    yield Heading(2, "Method, and how to repeat this audit", "method")
    yield Paragraph(
        "Equal activities are not enough for equilibrium: the Gibbs energy of mixing, gM, must also lie "
        "nowhere below the common tangent of the liquids. The checks therefore examine the shape of gM/RT, "
        f"after {REFERENCE}. A verdict is the worst severity among its findings; notes do not count. The same "
        "input, facts, policy and version of the checks give the same result: run “auditor audit FILE”, with a "
        f"policy file for any setting that is marked below. This report was written by auditor {__version__}."
    )
    if any(summary.uses for summary in summaries):
        yield Paragraph(_OF_USES)
    yield Paragraph(_use_of_literature(list(policies.values()), summaries))
    numbers = dict(zip(policies, count(1)))
    for digest, policy in policies.items():
        yield _policy_table(policy, f"Policy {numbers[digest]}", digest)
    titles = ("File", "Set", "Policy", "Version of the checks", "Input hash (SHA-256)")
    rows = [[a.file, a.id, str(numbers[a.policy_hash]), str(a.checks_version), a.input_hash] for a in audits]
    if rows:
        yield Table("What was audited", [Column(title) for title in titles], rows)


def _use_of_literature(policies: Sequence[Policy], summaries: Sequence[Summary]) -> str:
    older = sum(summary.support is None for summary in summaries)
    if older == len(summaries):
        return "The literature was not used: this was audited by a version that did not yet consult it."
    if not any(policy.literature for policy in policies):
        text = "The literature was not used, nor any prediction: each set was judged on its own study alone."
    else:
        but = "" if all(policy.literature for policy in policies) else ", but for sets whose policy below says not"
        of_facts = (
            "Each pair was held against the facts on record, which leave out the study's own paper, and where there "
            f"are none against a prediction, {PREDICTION}. {CREDIT}"
        )
        how = _OF_THE_ESTIMATE if any(summary.uses for summary in summaries) else of_facts
        text = f"The literature was used{but}. {how}"
    return text + f" It was not used for {counted(older, 'set')} that an older version audited." * bool(older)


def _policy_table(policy: Policy, name: str, digest: str) -> Table:
    defaults = asdict(Limits())
    rows: list[list[Inline]] = [
        [
            key,
            f"{value:.12g}" if value == defaults[key] else Alert(f"{value:.12g} (changed)"),
            LIMIT_MEANINGS[key],
        ]
        for key, value in asdict(policy.limits).items()
        if LIMIT_MEANINGS[key] != RETIRED or value != defaults[key]
    ]
    if not policy.literature:
        rows.append(["literature", Alert("false (changed)"), "whether published facts and the prediction count"])
    for code, severity in sorted(policy.severities.items()):
        usual = DEFAULT_SEVERITIES.get(code)
        rows.append([code, Alert(f"{severity} (set)"), f"the severity of this finding, by default {usual}"])
    kind = "the default limits and severities" if policy == Policy() else "changed from the default"
    columns = [Column("Setting"), Column("Value", numeric=True), Column("Meaning")]
    return Table(f"{name}: {kind}", columns, rows, f"Policy hash: {digest}")
