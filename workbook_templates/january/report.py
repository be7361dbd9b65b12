"""What an update or a roll did, for the user to read now and in the copy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from kpension.language import noted, tr
from kpension.projection import HEADLINES
from workbook_templates.email.comparison import Comparison
from workbook_templates.email.report import listed
from workbook_templates.january.changes_sheet import add_changes
from workbook_templates.xlsx import FileBook

_MOST_LISTED = 500
_NOT_CARRIED = noted(
    "Any formats that you gave to kpension's own cells, and changes to its charts, are not carried."
)


@dataclass(frozen=True)
class Remark:
    """A sentence about some `items`, in no language yet. Without any it is not said."""

    message: str
    items: Sequence[object]


@dataclass(frozen=True)
class Report:
    target: Path
    opening: Callable[[], list[str]]
    """The first sentences, in the language being spoken."""
    warnings: Sequence[Remark]
    """What could not be carried, or should be checked."""
    remarks: Sequence[Remark]
    comparison: Comparison

    @property
    def has_warnings(self) -> bool:
        return any(warning.items for warning in self.warnings)

    def lines(self) -> list[str]:
        return [*self.summary(), "", *self.comparison.lines()]

    def summary(self) -> list[str]:
        """All but the list of differences."""
        where = tr("The last sheet of the copy lists every change.")
        return [tr("Wrote {file}", file=self.target), *self._sentences(listed), where]

    def write_in(self, book: FileBook) -> None:
        """Add a sheet that says it all, in English and in Korean."""
        add_changes(book.workbook, lambda: self._sentences(_in_full), self.comparison)

    def _sentences(self, spell: Callable[[Sequence[object]], str]) -> list[str]:
        def said(remarks: Sequence[Remark]) -> list[str]:
            return [tr(each.message, items=spell(each.items)) for each in remarks if each.items]

        before, after = self.comparison.before.summary, self.comparison.after.summary
        years = [
            f"{tr(HEADLINES[key].label)}: {before[key] or tr('none')} -> {after[key] or tr('none')}"
            for key in ("deficit_year", "depletion_year")
        ]
        warnings = [tr("Warning: {warning}", warning=each) for each in said(self.warnings)]
        return [*self.opening(), *years, *warnings, *said(self.remarks), tr(_NOT_CARRIED)]


def _in_full(items: Sequence[object]) -> str:
    """As many as a cell holds."""
    return ", ".join(map(str, items)) if len(items) <= _MOST_LISTED else listed(items)
