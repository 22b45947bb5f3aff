"""A text file of what is new and which verdicts changed."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from auditor.checks.result import VERDICTS
from auditor.store.database import Database
from auditor.store.jobs import Failure, failures
from auditor.store.news import News, untold_news
from auditor.store.operating import condition_of
from auditor.store.sets import unaudited_sets
from auditor.store.summaries import Unaudited, without_verdict
from auditor.store.support import support_phrase
from workers.unsettled_papers import refused_and_unsettled


def write_digest(database: Database, directory: Path, has_new_papers: bool = False) -> Path | None:
    """None if nothing has happened since the last one. `has_new_papers` is of those that need a person."""
    with untold_news(database) as (news, has_failures):  # all is read inside, so none of it is of a deleted study
        failed, now = failures(database), datetime.now(UTC)
        awaiting = [each for each in without_verdict(database, unaudited_sets(database)) if not each.has_failed]
        if not (news or has_new_papers or (has_failures and failed)):
            return None
        _, papers = refused_and_unsettled(condition_of(database).refused_files)
        names = (f"digest-{now:%Y-%m-%d-%H%M%S}{f'-{n}' if n else ''}.txt" for n in count())
        path = next(directory / name for name in names if not (directory / name).exists())
        lines = [f"auditor digest, {now:%Y-%m-%d %H:%M} UTC", *_sections(news, failed, awaiting, papers)]
        directory.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_name(f".{path.name}")
        unfinished.write_text("".join(f"{_on_one_line(line)}\n" for line in lines), encoding="utf-8")
        unfinished.replace(path)
    return path


def _sections(
    news: Sequence[News], failed: Sequence[Failure], awaiting: Sequence[Unaudited], papers: Sequence[dict[str, str]]
) -> Iterator[str]:
    worst_first = sorted(news, key=lambda each: -VERDICTS.index(each.verdict))
    sections = {
        "Changed verdicts": [_line(each) for each in worst_first if each.before],
        "New sets": [_line(each) for each in worst_first if not each.before],
        "Failed": [f"no. {f.number}, {f.file}, set {f.name}: the {f.kind} failed: {f.error}" for f in failed],
        "Not yet audited": [f"no. {each.number}, {each.file}, set {each.id}" for each in awaiting],
        "Papers that need a person": [f"{each['file']}: {each['reason']}" for each in papers],
    }
    for heading, lines in sections.items():
        if lines:
            yield from ("", f"{heading} ({len(lines):,})", *(f"  {line}" for line in lines))


def _line(news: News) -> str:
    verdict = f"{news.before}, now {news.verdict}" if news.before else news.verdict
    reasons = f" ({news.reasons})" if news.reasons else ""
    return f"no. {news.number}, {news.file}, set {news.name}, {news.system}: {verdict}{reasons}, {_grounds(news)}"


def _grounds(news: News) -> str:
    parts = [
        support_phrase(news.support, news.tested_by),
        *(["audited without the literature"] if news.without_literature else []),
    ]
    if changes := " and ".join(f"{source} was {change}" for source, change in news.evidence.items()):
        parts.append(f"because {changes}" if news.only_evidence else f"among other changes, {changes}")
    return "; ".join(parts)


def _on_one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
