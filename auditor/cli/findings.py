"""One set's audit in words. It works on the stored JSON, which saves importing pydantic."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from auditor.checks.result import TEST_NAMES
from auditor.cli.terminal import bullets, coloured, paragraph, plain

_MOST_AZEOTROPES = 8
_OF_DILUTE_ENDS = {"mean_abs_ln_x": "the dilute fractions", "mean_abs_ln_K": "distribution coefficients"}
_OF_BUBBLES = {"mean_abs_dT_K": "{:.3g} K", "mean_relative_dP": "{:.2%} in P", "mean_abs_dy": "{:.3g} in y"}
_OF_OTHER_KINDS = {"mean_abs_dx": "{:.3g} in x", "mean_abs_dhE_J_mol": "{:.3g} J/mol in hE"}


def findings_in_words(result: Mapping[str, Any], with_evidence: bool = False) -> Iterator[str]:
    for finding in result["findings"]:
        yield f"  {finding['code']} ({coloured(finding['severity'])})"
        yield paragraph(finding["message"], "    ")
        if with_evidence:
            for key, value in finding["evidence"].items():
                yield paragraph(f"{key}: {readable(value)}", "      ", "        ")
    if not result["findings"]:
        yield "  No findings."
    # For these, the mean deviation in x is only one more objective that a source may report.
    described = {row["dataset"] for key in ("tie_lines", "solubilities") for row in result.get(key, ())}
    for deviation in result["deviations"]:
        if deviation.get("rmsd") is not None:
            yield plain(f"  RMSD from dataset {deviation['dataset']}: {deviation['rmsd']:.4f} in mole fraction.")
        if factors := [
            f"{math.exp(min(deviation[key], 99.0)):.3g} in {what}"
            for key, what in _OF_DILUTE_ENDS.items()
            if deviation.get(key) is not None
        ]:
            yield paragraph(f"Beyond rounding, it is off by a mean factor of {', and '.join(factors)}.", "  ")
        if (share := deviation.get("mean_relative_deviation")) is not None:
            sums = [
                f"; {key} {deviation[key]:.3g}" for key in ("relative_x", "relative_T") if deviation[key] is not None
            ]
            yield paragraph(f"Mean deviation from dataset {deviation['dataset']}: {share:.1%}{''.join(sums)}.", "  ")
        wording = _OF_BUBBLES | ({} if deviation["dataset"] in described else _OF_OTHER_KINDS)
        means = [text.format(deviation[key]) for key, text in wording.items() if deviation.get(key) is not None]
        if (ln_factor := deviation.get("mean_abs_ln_gamma")) is not None:
            means.append(f"a factor of {math.exp(min(ln_factor, 99.0)):.3g} in gamma")
        if means:
            yield paragraph(f"Mean deviation from dataset {deviation['dataset']}: {', '.join(means)}.", "  ")
    yield from bullets("Quality of the data, from 0 to 1", list(map(_quality, result.get("data_quality", ()))))
    azeotropes = [azeotrope_in_words(each) for each in result["azeotropes"]]
    if len(azeotropes) > _MOST_AZEOTROPES and not with_evidence:
        azeotropes[_MOST_AZEOTROPES - 1 :] = [f"`auditor show` gives all {len(azeotropes)}."]
    yield from bullets("Azeotropes", azeotropes)
    yield from bullets(
        "Azeotropes with salt", [_with_salt(each) for each in result.get("salt_effects", ()) if each["x_salt"]]
    )
    yield from bullets("Suggestions", [suggestion["message"] for suggestion in result["suggestions"]])
    yield from bullets("Not checked", result["not_checked"])
    yield from bullets("Assumed", result["assumptions"])


def _quality(tested: Mapping[str, Any]) -> str:
    failed = dict.fromkeys(name for series in tested["series"] for name in series["failed"])
    faults = f"; it fails the {' and the '.join(TEST_NAMES[name] for name in failed)}" if failed else ""
    return f"{tested['quality']:.2f} for dataset {tested['dataset']}{faults}."


def azeotrope_in_words(azeotrope: Mapping[str, Any]) -> str:
    shares = " + ".join(f"{x:.4f} {name}" for name, x in zip(azeotrope["components"], azeotrope["x"], strict=True))
    kind = f", as {len(azeotrope['liquids'])} liquids" if azeotrope["liquids"] else ""
    return f"{shares} at {azeotrope['temperature_K']:.2f} K and {azeotrope['pressure_kPa']:.5g} kPa{kind}."


def _with_salt(effect: Mapping[str, Any]) -> str:
    found = " ".join(map(azeotrope_in_words, effect["azeotropes"])) or f"none of {' + '.join(effect['components'])}."
    return f"x({effect['salt']}) = {effect['x_salt']:.3g}: {found}"


def readable(value: Any, number_format: str = ".6g") -> str:
    if isinstance(value, float):
        # 0.99999999 is the end of a gap; rounded to 1 it would be a pure liquid.
        rounded = format(value, number_format)
        return repr(round(value, 15)) if rounded == "1" and value < 1 else rounded
    if isinstance(value, list | tuple):
        return f"[{', '.join(readable(item, number_format) for item in value)}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key} = {readable(item, number_format)}' for key, item in value.items())}}}"
    return "none" if value is None else str(value)
