"""Numbers and names as they read in a message."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Protocol

from auditor.equilibrium.gaps import Stretch


def fraction(x: float, rest: float | None = None) -> str:
    """Three decimals, and more where that would read as a pure component. `rest` is 1 - x, if known better."""
    rest = 1.0 - x if rest is None else rest
    if x == 0.0 or rest <= 0.0:
        return f"{x:.0f}"
    if x < 1e-4:
        return f"{x:.1e}"
    if rest < 1e-7:
        return f"1 - {rest:.1e}"
    nearest_end = min(x, rest)
    return f"{x:.{3 if nearest_end > 0.0025 else 1 - math.floor(math.log10(nearest_end))}f}"


def between(name: str, stretches: Sequence[Stretch]) -> str:
    spans = [" and ".join(fraction(*end) for end in stretch.liquids.tolist()) for stretch in stretches]
    return f"between x({name}) = " + ", and between ".join(spans)


def composition(names: Sequence[str], x: Iterable[float]) -> str:
    return ", ".join(f"x({name}) = {fraction(value)}" for name, value in zip(names, x, strict=True))


def liquids(compositions: Iterable[Iterable[float]]) -> str:
    return listed(["(" + ", ".join(fraction(x) for x in liquid) + ")" for liquid in compositions])


def kelvin(temperature_K: float) -> str:
    return f"{round(temperature_K, 2):g} K"


def at_or_across(low_K: float, high_K: float) -> str:
    low, high = (round(each, 2 if high_K - low_K < 2.0 else None) for each in (low_K, high_K))
    return f"at {kelvin(low)}" if low == high else f"from {low:g} to {kelvin(high)}"


def pressure(kPa: float) -> str:
    return f"{number(kPa, 4)} kPa"


class Shown(Protocol):
    def __call__(self, value: float, /, digits: int = 3) -> str: ...


def number(value: float, digits: int = 3) -> str:
    """Without an exponent where the digits only fall short of the decimal point."""
    return f"{value:.0f}" if 10.0**digits <= abs(value) < 1e6 else f"{value:.{digits}g}"


def with_unit(unit: str) -> Shown:
    return lambda value, digits=3: f"{number(value, digits)} {unit}"


def exponential(logarithm: float, digits: int = 3) -> str:
    """exp of it, also where that would overflow."""
    if abs(logarithm) < 690.0:
        return (
            number(math.exp(logarithm), digits)
            if abs(logarithm) < 6.9
            else f"{math.exp(logarithm):.{max(digits - 2, 1)}e}"
        )
    return f"exp({logarithm:.{digits}g})"


def factor(logarithm: float, digits: int = 3) -> str:
    return f"a factor of {exponential(logarithm, digits)}"


def percent(share: float, digits: int = 3) -> str:
    return f"{100.0 * share:.{digits}g} %" if share < 10.0 else f"a factor of {share:.{digits}g}"


def beside_limit(value: float, limit: float, shown: Shown = number) -> tuple[str, str]:
    """Both, with as many digits as it takes to tell them apart."""
    digits = next((n for n in range(3, 17) if shown(value, n) != shown(limit, n)), 17)
    return shown(value, digits), shown(limit, digits)


def also_at(temperatures_K: Sequence[float], checked: int) -> str:
    """A sentence to append when a finding holds at more temperatures than the one that it describes."""
    if len(temperatures_K) < 2:
        return ""
    share = "all" if len(temperatures_K) == checked else f"{len(temperatures_K)} of the"
    span = f"from {kelvin(min(temperatures_K))} to {kelvin(max(temperatures_K))}"
    return f" This is so at {share} {checked} temperatures checked, {span}."


def listed(items: Sequence[object]) -> str:
    words = [str(item) for item in items]
    return " and ".join([", ".join(words[:-1]), words[-1]] if len(words) > 1 else words)


def rows(numbers: Sequence[int]) -> str:
    shown: list[object] = [*numbers] if len(numbers) <= 8 else [*numbers[:6], f"{len(numbers) - 6} more"]
    return ("row " if len(numbers) == 1 else "rows ") + listed(shown)


def count(how_many: int) -> str:
    return ("no", "one", "two", "three", "four", "five")[how_many] if how_many < 6 else str(how_many)


def opening(text: str) -> str:
    """With a capital to open a sentence, unless case has meaning there, as in n-hexane or tert-butanol."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]{3,}([ ,(]|$)", text) else text


def papers(sources: Sequence[str]) -> str:
    """The first few; the evidence of a finding has them all."""
    return listed([*sources] if len(sources) <= 4 else [*sources[:3], f"{len(sources) - 3} more"])
