"""`auditor pair A B --model NAME --out FILE`: a set from two names."""

from pathlib import Path

from auditor.checks.policy import Policy
from auditor.cli.fits import estimates_in_words
from auditor.cli.run import Run, writing_to
from auditor.cli.steps import check_out_file
from auditor.cli.terminal import paragraph, plain, say, warn
from auditor.cli.uses import uses_in_words
from auditor.models.catalogue import MODELS
from auditor.repairing.from_names import ENDINGS, set_from_names
from auditor.store.support import support_phrase


def write_set_for_pair(
    run: Run,
    names: tuple[str, str],
    model: str,
    out: Path,
    temperature_K: float | None,
    pressure_kPa: float | None,
    policy: Policy,
) -> None:
    """`policy` holds the curator's evidence."""
    check_out_file(out, None, ENDINGS)
    with writing_to(out.parent):
        result = set_from_names(names, model, temperature_K, pressure_kPa, policy, out)
    fit = result.fits[0].to_dict()
    run.fields |= {"fit": fit, "written": None, "set": None}
    if result.study is None:
        message = f"No {MODELS[model].label} set was found. {fit['failure']} Nothing was written."
        (warn if run.as_json else say)("\n" * (not run.as_json) + paragraph(message))
        return
    (audit,) = result.sets
    run.fields |= {"written": str(out), "set": audit.to_dict()}
    if audit.verdict != "consistent":
        run.fail(f"{out}: the set is {audit.verdict} when the file is read again. Do not use this file.")
    elif not run.as_json:
        support = support_phrase(audit.support, ", ".join(audit.tested_by))
        say("", f"{MODELS[model].label} set, in {result.study.sets[0].unit}: consistent, {support}")
        say(*uses_in_words(run.fields["set"]), "", *estimates_in_words(fit), plain(f"Written: {out}"))
