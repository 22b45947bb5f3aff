"""`auditor bubble`."""

from argparse import ArgumentParser
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from auditor.checks._one_bubble import Boiling, boiling_of
from auditor.cli._feeds import check_temperature, chosen_set, declare_feed, fractions_in
from auditor.cli._findings import azeotrope_in_words, readable
from auditor.cli._options import policy_in_force
from auditor.cli._run import Run
from auditor.cli._terminal import bullets, say, table
from auditor.formats._load import load


def declare(parser: ArgumentParser) -> None:
    declare_feed(parser)
    parser.add_argument("--pressure", metavar="KPA", type=float, help="in kPa; give this or --temperature")


def execute(
    run: Run,
    path: Path,
    set_id: str | None,
    feed: str,
    temperature: float | None,
    pressure: float | None,
    policy_file: str | None,
    db: str | None,
) -> None:
    fractions, policy, study = fractions_in(feed), policy_in_force(policy_file), load(path)
    check_temperature(study, temperature)
    result = boiling_of(study, chosen_set(study, set_id), fractions, policy, temperature, pressure)
    if run.as_json:
        run.fields.update(asdict(result))
    else:
        say(*_in_words(result))


def _in_words(result: Boiling) -> Iterator[str]:
    liquids = result.liquids if len(result.liquids) > 1 else []
    state = f", as {len(liquids)} liquids" if liquids else ""
    yield f"The feed boils at {result.temperature_K:.2f} K and {result.pressure_kPa:.5g} kPa{state}."
    titles = ["mole fraction", "feed", "vapour", *(f"liquid {number}" for number in range(1, len(liquids) + 1))]
    rows = zip(result.components, result.feed, result.y, *liquids, strict=True)
    yield from table([titles, *([name, *map(readable, x)] for name, *x in rows)])
    yield from bullets("Azeotropes", [azeotrope_in_words(asdict(each)) for each in result.azeotropes] or ["None."])
    yield from bullets("Assumed", result.assumptions)
