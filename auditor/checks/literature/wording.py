"""A comparison with the literature, in words."""

from collections.abc import Sequence

from auditor.checks import phrases as words
from auditor.checks.result import Comparison
from auditor.literature.estimate import BAND


def quantity(each: Comparison) -> str:
    solvent = next(name for name in each.components if name != each.solute)
    both = " + ".join(each.components)
    return {
        "mixing": f"the miscibility of {both}",
        "gamma_inf": f"the activity coefficient of {each.solute}, infinitely dilute in {solvent}",
        "solubility": f"the mole fraction of {each.solute} that dissolves in {solvent}",
        "excess_gibbs": f"gE/RT of equimolar {both}",
        "excess_enthalpy": f"hE of equimolar {both}",
        "azeotrope": f"the azeotrope of {both}",
        "bubble_pressure": f"the bubble pressure of {both}",
        "relative_volatility": f"the relative volatility of {both}",
    }[each.kind]


def value_in_words(each: Comparison, value: float | str | None) -> str:
    if isinstance(value, str):
        return "two liquids" if value == "partial" else "one liquid"
    if value is None:
        return {"azeotrope": "no azeotrope", "solubility": "one liquid", "mixing": "disputed"}.get(
            each.kind, "no finite value"
        )
    if each.kind == "azeotrope":
        return f"x({each.components[0]}) = {value:.2f}"
    if each.kind == "bubble_pressure":
        return f"{words.exponential(value)} kPa"
    if each.kind == "excess_enthalpy":
        return f"{round(value)} J/mol"
    return f"{value:.2f}" if each.kind == "excess_gibbs" else words.exponential(value)


def sentence(each: Comparison) -> str:
    """Of a comparison with a fact."""
    calculated, expected = value_in_words(each, each.calculated), value_in_words(each, each.expected)
    start = f"For {quantity(each)} at {words.kelvin(each.temperature_K)}, these parameters give {calculated}"
    alone = "; nothing else confirms it" if each.standing == "single" else ""
    return f"{start}; measurement gives {expected} ({words.papers(each.sources)}{alone})."


def band_in_words(each: Comparison) -> str:
    """The estimate with its 90 % band, where it is a single number."""
    value = value_in_words(each, each.expected)
    if each.kind not in ("gamma_inf", "solubility") or not isinstance(each.expected, float) or not each.uncertainty:
        return value
    ends = (each.expected + way * BAND * each.uncertainty for way in (-1.0, 1.0))
    low, high = (words.exponential(min(end, 0.0) if each.kind == "solubility" else end, 2) for end in ends)
    return f"{value} ({low} to {high})"


def against_estimate_in_words(off: Sequence[Comparison]) -> str:
    """Of comparisons that all have sources, or all have none."""
    sources = list(dict.fromkeys(source for each in off for source in each.sources))
    alone = ", which nothing else confirms" if all(each.standing == "single" for each in off) else ""
    grounds = f"rests on {words.papers(sources)}{alone}" if sources else "is a prediction by UNIFAC, not a measurement"
    return " ".join([*map(_against_estimate, off), f"That estimate {grounds}."])


def _against_estimate(each: Comparison) -> str:
    where = words.pressure(each.pressure_kPa) if each.pressure_kPa else words.kelvin(each.temperature_K)
    calculated, miss = value_in_words(each, each.calculated), each.miss or 0.0
    if each.x is None:
        start = f"For {quantity(each)} at {where}, these parameters give {calculated}"
        return f"{start}; the best estimate is {band_in_words(each)}."
    if each.kind == "azeotrope":
        second = f"a second azeotrope, at x({each.components[0]}) = {each.x:.2f}"
        return f"At {where}, these parameters give {' + '.join(each.components)} {second}; the best estimate has one."
    is_share = each.kind == "bubble_pressure" and miss < 0.5
    mean, limit = (words.percent(size, 2) if is_share else words.factor(size) for size in (miss, each.limit or 0.0))
    worst = f"x({each.components[0]}) = {each.x:g}" + f" and {each.temperature_K:.1f} K" * bool(each.pressure_kPa)
    return (
        f"At {where}, these parameters miss {quantity(each)} by {mean} on average, where {limit} is allowed. "
        f"At {worst} they give {calculated}; the best estimate is {value_in_words(each, each.expected)}."
    )
