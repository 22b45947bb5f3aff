"""The options and the step of writing a report, for the commands that can."""

from argparse import ArgumentParser
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from auditor.cli._options import at_least_one
from auditor.cli._progress import progress_bar
from auditor.cli._run import Run
from auditor.cli._steps import check_report_folder
from auditor.cli._terminal import plain, say, warn
from auditor.store._database import Database
from auditor.store._sets import StoredSet
from auditor.study._errors import refusal


def declare_forms(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--pdf", action="store_true", help="write the report as report.pdf too")
    add("--figures", action="store_true", help="write each figure of the report as an SVG file too")
    add("--pages", metavar="N", type=at_least_one, help="of many sets, how many get a page (else the worst 500)")


@dataclass(frozen=True)
class ReportOrder:
    directory: Path | None
    pdf: bool
    figures: bool
    pages: int | None

    def check(self) -> None:
        """Before the work, so that none is wasted."""
        if self.directory is not None:
            check_report_folder(self.directory)
        elif flags := [name for name in ("pdf", "figures", "pages") if getattr(self, name)]:
            raise refusal(f"--{flags[0]}", "This is an option of a report.", "Add --report DIR.")

    def write(self, run: Run, database: Database, audited: Sequence[StoredSet]) -> None:
        if self.directory is None or not audited:
            return
        from reports._documents import USUAL_PAGES  # matplotlib is slow to import
        from reports._site import PDF, Wishes, write_report
        from workers._reporting import subjects_of

        subjects, wishes = subjects_of(database, audited), Wishes(self.pdf, self.figures, self.pages or USUAL_PAGES)
        with progress_bar("Drawing", min(len(subjects.summaries), wishes.pages)) as advance:
            index = write_report(self.directory, subjects, wishes, advance)
        (warn if run.as_json else say)(plain(f"Report: {index}" + f" and {self.directory / PDF}" * self.pdf))
