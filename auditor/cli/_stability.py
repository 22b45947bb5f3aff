"""`auditor stability`."""

from argparse import SUPPRESS, ArgumentParser
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from auditor.checks._feed import check_feed
from auditor.checks._result import Stability
from auditor.cli._findings import readable
from auditor.cli._options import add_shared, policy_in_force
from auditor.cli._run import Run, refusal
from auditor.cli._terminal import bullets, paragraph, say, table
from auditor.formats._load import load


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("path", metavar="PATH", type=Path, help="a study file")
    parser.add_argument("--set", metavar="ID", dest="set_id", help="the set to use, if the study has several")
    parser.add_argument(
        "--feed",
        metavar="X1,X2,...",
        required=True,
        help="mole fractions, in the order of the set's components",
    )
    add_shared(parser, "--temperature", "--json", "--policy")
    parser.add_argument("--db", help=SUPPRESS)  # so that a script can give it to every command


def execute(
    run: Run,
    path: Path,
    set_id: str | None,
    feed: str,
    temperature: float | None,
    policy_file: str | None,
    db: str | None,
) -> None:
    fractions, policy, study = _fractions(feed), policy_in_force(policy_file), load(path)
    if set_id is None:
        if len(study.sets) != 1:
            ids = ", ".join(parameters.id for parameters in study.sets[:10])
            mend = f"Choose one with --set: {ids}." if ids else "Add one under `sets`."
            raise refusal(str(path), f"The study has {len(study.sets)} parameter sets.", mend)
        set_id = study.sets[0].id

    result = check_feed(study, set_id, fractions, policy, temperature)
    if run.as_json:
        run.fields.update(asdict(result))
    else:
        say(*_in_words(result))


def _fractions(feed: str) -> list[float]:
    try:
        return [float(part) for part in feed.split(",")]
    except ValueError:
        mend = "Give mole fractions with decimal points and commas between them, as in 0.2,0.3,0.5."
        raise refusal("--feed", f"'{feed}' is not a list of numbers.", mend) from None


def _in_words(result: Stability) -> Iterator[str]:
    if result.stable is None:
        outcome = "Not settled: no split was found, but the proof that there is none was not completed."
    elif result.stable:
        outcome = f"Stable: the feed stays one liquid{' (proved)' if result.proved else ''}."
    else:
        outcome = "Unstable: the feed splits."
    bound = "" if result.tpd_lower_bound is None else f", and is nowhere below {result.tpd_lower_bound:.7g}"
    yield paragraph(outcome)
    least = f"the least tangent-plane distance (TPD) is {result.min_tpd:.7g}"
    yield paragraph(f"At {result.temperature_K:g} K {least}{bound}.")
    liquids = result.equilibrium.liquids if result.equilibrium else []
    columns = {"feed": result.feed, "least TPD at": result.composition}
    columns |= {f"liquid {number}": liquid.composition for number, liquid in enumerate(liquids, start=1)}
    rows = [["mole fraction", *columns]]
    rows += [[name, *map(readable, x)] for name, *x in zip(result.components, *columns.values(), strict=True)]
    if liquids:
        rows.append(["share of the moles", "", "", *(readable(liquid.amount) for liquid in liquids)])
    yield ""
    yield from table(rows)
    if result.equilibrium and not result.equilibrium.proved:
        yield "  These liquids are the best that were found; they are not proved to be the equilibrium."
    yield from bullets("Assumed", result.assumptions)
