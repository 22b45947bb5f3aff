"""What a stored verdict rests on, in words. `tested_by` is the detail of the support, as the database holds it."""

_LABELS = {
    "prediction": "prediction only",
    "none": "none (untested)",
    None: "not recorded",
    "published_sets": "ChemSep's sets",
    "miscibility": "miscibility only",
}
_PHRASES = {
    "data": "held against its data",
    "literature": "held against the literature",
    "prediction": "held against a prediction only",
    "none": "untested by any measurement or prediction",
    None: "its support was not recorded",
    "published_sets": "held against ChemSep's sets and no measured value",
    "miscibility": "tested only by whether the liquids mix",
}
_TESTS = {
    "data": "its own data",
    "measurements": "measurements",
    "published_sets": "ChemSep's tables",
    "prediction": "a prediction",
}


def support_kind(support: str | None, tested_by: str | None) -> str | None:
    """The support, or the test that it stands for where the word alone would mislead."""
    tests = (tested_by or "").split(", ")
    if support == "literature" and "published_sets" in tests and "measurements" not in tests:
        return "published_sets"
    return "miscibility" if support == "none" and "miscibility" in tests else support


def support_label(support: str | None, tested_by: str | None = None) -> str:
    """For a column."""
    return _LABELS.get(support_kind(support, tested_by)) or str(support)


def support_phrase(support: str | None, tested_by: str | None = None) -> str:
    """To follow a verdict."""
    return _PHRASES[support_kind(support, tested_by)]


def tests_in_words(tested_by: str) -> str:
    if tested_by == "miscibility":
        return "only whether the liquids mix"
    return ", ".join(_TESTS.get(test, test) for test in tested_by.split(", ")) or "nothing"
