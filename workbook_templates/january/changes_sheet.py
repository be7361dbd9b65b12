"""The last sheet of an updated or rolled copy: what changed, in English and Korean."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from kpension.language import ENGLISH, KOREAN, both, noted, pair, speaking
from kpension.projection import INPUTS
from workbook_templates.email.comparison import STEP_HEADINGS, Comparison
from workbook_templates.xlsx.new_sheets import NewSheet
from workbook_templates.xlsx.workbook import Workbook

Said = TypeVar("Said")

_WIDTHS = (44, 32, 28, 28, 28)
_HEADLINES = noted("Headlines"), noted("Before"), noted("After"), noted("Difference")


def add_changes(
    workbook: Workbook, sentences: Callable[[], list[str]], comparison: Comparison
) -> None:
    page = _Page(NewSheet(workbook, both("Changes")))
    page.heading([both("Changes", "  ")])
    english, in_korean = _in_both(sentences)
    page.rows([line] for line in (*english, "", *in_korean))

    page.heading([*pair(_HEADLINES[0]), *map(both, _HEADLINES[1:])])
    page.rows(
        [label, label_ko, *_either(figures, figures_ko)]
        for (label, *figures), (label_ko, *figures_ko) in zip(
            *_in_both(comparison.headlines), strict=True
        )
    )
    steps, steps_ko = _in_both(comparison.steps)
    if steps:
        page.heading([*pair(STEP_HEADINGS[0]), *map(both, STEP_HEADINGS[1:])])
        page.rows(
            [*_labels(key), *_either(figures, figures_ko)]
            for (key, *figures), (_, *figures_ko) in zip(steps, steps_ko, strict=True)
        )
    for title, differences in (
        (noted("Assumptions that differ"), lambda: comparison.differences),
        (noted("Scenarios and settings that differ"), lambda: comparison.settings),
    ):
        texts, texts_ko = _in_both(differences)
        if texts:
            page.heading([*pair(title), both("Key"), f"{both('Before')} -> {both('After')}"])
        for key, text in texts.items():
            page.rows([[*_labels(key), key if key in INPUTS else "", text]])
            page.rows([["", "", "", texts_ko[key]]] if texts_ko[key] != text else [])
    page.sheet.add(_WIDTHS)


class _Page:
    def __init__(self, sheet: NewSheet) -> None:
        self.sheet, self._row = sheet, -1

    def heading(self, texts: Sequence[str]) -> None:
        for column, text in enumerate(texts):
            self.sheet.heading(self._row + 1, column, text, size=10)
        self._row += 2

    def rows(self, rows: Iterable[Sequence[str]]) -> None:
        for row in rows:
            self.sheet.write(self._row, 0, [[text or None for text in row]])
            self._row += 1


def _in_both(say: Callable[[], Said]) -> tuple[Said, Said]:
    with speaking(ENGLISH):
        english = say()
    with speaking(KOREAN):
        return english, say()


def _either(english: Sequence[str], in_korean: Sequence[str]) -> list[str]:
    return ["  ".join(dict.fromkeys(texts)) for texts in zip(english, in_korean, strict=True)]


def _labels(key: str) -> tuple[str, str]:
    if key in INPUTS:
        return INPUTS[key].label, INPUTS[key].label_ko
    return (key, "") if key else pair("Before")
