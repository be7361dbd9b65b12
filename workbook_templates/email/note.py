"""The visible sheet of a shared copy, which lists the frozen formulas and keeps them.

Each row shows one formula. Its hidden columns hold a checksummed record as text, then the trackers
of its cells and references. Only plain cells survive saving in every program.
"""

from __future__ import annotations

import dataclasses
import json
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kpension import InputError, __version__
from kpension.language import ENGLISH, KOREAN, both, plural, speaking, tr
from udfs.machinery.cells import Cell, CellError
from workbook_templates.book import Area, column_letters
from workbook_templates.email.report import shown
from workbook_templates.email.tracking import tracked_by, trackers
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.formulas import Token
from workbook_templates.xlsx.new_sheets import bold_xml
from workbook_templates.xlsx.stored_sheet import StoredSheet
from workbook_templates.xlsx.stored_values import escaped, storable, text_xml, to_xml
from workbook_templates.xlsx.tabs import add_tab, define_name, remove_name, remove_sheet

NOTE_FORMAT = 1
NOTE_SHEET = "kpension note"
NATIVE = "native"
"""The kind of a formula that gave way to a plain one, whose target is tracked last."""

_LIST = "kp_frozen_formulas"
_SEAL = "<!--not saved since kpension wrote it-->"  # not translated
"""Every spreadsheet program drops this when it saves."""
_FIRST_HIDDEN = 2
_CHUNK = 30_000
_HEAD = (
    '<sheetPr><tabColor rgb="FFED7D31"/><pageSetUpPr fitToPage="1"/></sheetPr>'
    '<dimension ref="{used}"/>'
    '<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
    '<cols><col min="1" max="1" width="36" customWidth="1"/>'
    '<col min="2" max="2" width="110" customWidth="1"/>'
    '<col min="3" max="{last}" width="9" hidden="1"/></cols><sheetData>'
)
_TAIL = (
    '</sheetData><sheetProtection sheet="1"/>'
    '<pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/>'
)
_RECORDED = ("where", "formula", "kind", "values", "inputs", "stand_in")
_JSON = json.JSONEncoder(separators=(",", ":"), default=dataclasses.asdict, check_circular=False)


@dataclass(slots=True)
class Frozen:
    """One formula that was taken out of the copy."""

    where: str
    """Its place when the copy was made, for messages."""
    formula: str
    kind: str
    """value, array, spill or `NATIVE` for cells; otherwise the kind of formula site."""
    values: Sequence[Sequence[Cell]] = ()
    inputs: int = 0
    """The fingerprint of what it read."""
    stand_in: str = ""
    """Outside cells, the mark of the formula that took its place."""
    tracked: Sequence[Token | None] = ()
    """Its own cells, if it has any, and then its references."""
    cells: Area | None = None
    read: Sequence[Area] = ()
    """The cells that it fills and those that it reads, known only while the copy is made."""


@dataclass(frozen=True)
class Note:
    formulas: list[Frozen]
    unreadable: list[str]
    """A sentence on each record that was edited, and on those that were deleted."""
    stopped_link_updates: bool


def write_note(book: FileBook, note: Note, warnings: Sequence[str]) -> None:
    header = {
        "format": NOTE_FORMAT,
        "formulas": len(note.formulas),
        "stopped_link_updates": note.stopped_link_updates,
    }
    lines = [*_introduction(note.formulas), "", *warnings, *([""] if warnings else [])]
    top = len(lines) + 2
    rows = [_row(0, [], bold=[both("Prepared for email", "  ")], size=14)]
    rows += (_row(row, [line]) for row, line in enumerate(lines, start=2) if line)
    rows.append(_row(top, _packed(header), bold=[both("Where", "  "), both("Formula", "  ")]))
    width = _FIRST_HIDDEN + 1
    for row, frozen in enumerate(note.formulas, start=top + 1):
        record = {key: getattr(frozen, key) for key in _RECORDED}
        texts = [frozen.where, frozen.formula, *_packed(record)]
        live = trackers(frozen.tracked)
        rows.append(_row(row, texts, live))
        width = max(width, len(texts) + len(live))
    used = Area("", 0, 0, top + 1 + len(note.formulas), width)
    head = _HEAD.format(used=used.address, last=width)
    name = add_tab(book.workbook, NOTE_SHEET, [head, *rows, _TAIL, _SEAL])
    define_name(book.workbook, _LIST, Area(name, top, 0, used.height - top, width))


def is_as_prepared(book: FileBook) -> bool:
    """Whether a workbook is a copy for email that nobody has saved since."""
    area, workbook = book.names().get(_LIST), book.workbook
    part = workbook.worksheets()[area.sheet] if area else None
    return part is not None and _SEAL.encode() in workbook.package.original(part)


def take_note(book: FileBook) -> Note | None:
    """Read the note and remove it from the workbook; None if the workbook has none."""
    area = book.names().get(_LIST)
    if area is None:
        was_shared = any(name.name == _LIST for name in book.workbook.defined_names())
        remove_name(book.workbook, _LIST)
        deleted = tr("Nothing can be restored, as the sheet '{note}' was deleted.", note=NOTE_SHEET)
        return Note([], [deleted], False) if was_shared else None

    header, formulas, unreadable = None, [], []
    sheet = book.workbook.stored_sheet(area.sheet)
    for row, record, live in _records(sheet, area):
        if "format" in record:
            header = _checked(record)
        elif frozen := _frozen(record, live):
            formulas.append(frozen)
        else:
            unreadable.append(
                tr(
                    "A formula cannot be restored: the record of {cell} was edited.",
                    cell=shown(sheet.values(row).get(area.column)),
                )
            )
    if header is None:
        raise InputError(
            tr(
                "the list of formulas on the sheet '{note}' was edited, or is not kpension's; "
                "restore from the copy as it was sent",
                note=area.sheet,
            )
        )
    if len(formulas) + len(unreadable) < header["formulas"]:
        unreadable.append(
            tr(
                "Some formulas cannot be restored: rows were deleted from the sheet '{note}'.",
                note=area.sheet,
            )
        )
    remove_name(book.workbook, _LIST)
    remove_sheet(book.workbook, area.sheet)
    return Note(formulas, unreadable, bool(header.get("stopped_link_updates")))


def _introduction(formulas: Sequence[Frozen]) -> list[str]:
    with speaking(ENGLISH):
        english = _sentences(formulas)
    with speaking(KOREAN):
        return [line for pair in zip(english, _sentences(formulas), strict=True) for line in pair]


def counts(formulas: Sequence[Frozen]) -> tuple[int, int]:
    """How many were frozen, and how many gave way to plain formulas."""
    native = sum(frozen.kind == NATIVE for frozen in formulas)
    return len(formulas) - native, native


def _sentences(formulas: Sequence[Frozen]) -> list[str]:
    count, native = counts(formulas)
    froze = plural(
        "kpension {version} froze {count:,} formula that needs its add-in. It shows its last "
        "value and does not follow changed inputs. All other formulas are live.",
        "kpension {version} froze {count:,} formulas that need its add-in. They show their "
        "last values and do not follow changed inputs. All other formulas are live.",
        count,
        version=__version__,
    )
    marked = tr("Frozen cells are pale blue, and are struck out in red once their inputs change.")
    replaced = tr(
        "kpension {version} replaced the Member sheet's calls to its add-in by plain formulas, "
        "which stay live.",
        version=__version__,
    )
    return [
        *([replaced] if native else []),
        *([froze] if count or not native else []),
        *([marked] if count else []),
        tr(
            "To bring them back, click Restore formulas on the kpension tab. Keep this sheet until "
            "then; you may insert rows and rename sheets."
        ),
    ]


def _row(
    row: int,
    texts: Sequence[str],
    live: Sequence[str] = (),
    bold: Sequence[str] = (),
    size: int = 11,
) -> str:
    """The XML of a row of bold texts, then plain ones, then formulas."""
    cells = [f' t="inlineStr"><is>{bold_xml(text, size)}</is>' for text in bold]
    cells += [f' t="inlineStr"><is>{text_xml(text)}</is>' for text in texts]
    cells += [f"><f>{to_xml(escaped(text))}</f><v>0</v>" for text in live]
    inside = [f'<c r="{column_letters(n)}{row + 1}"{cell}</c>' for n, cell in enumerate(cells)]
    return f'<row r="{row + 1}">{"".join(inside)}</row>'


def _records(sheet: StoredSheet, area: Area) -> Iterator[tuple[int, dict, list[str]]]:
    """Each row of the list: its number, its record and its trackers."""
    for row in sheet.rows.numbers():
        if 0 <= row - area.row < area.height:
            chunks, live = [], []
            for column, cell in sorted(sheet.cells(row).items()):
                if column < area.column + _FIRST_HIDDEN:
                    continue
                if (formula := sheet.formula_in(cell)) is not None:
                    live.append(formula)
                elif (chunk := sheet.value(row, column, cell)) is not None:
                    chunks.append(str(chunk))
            if chunks or live or sheet.values(row).get(area.column):
                yield row, _unpacked("".join(chunks)), live


def _packed(record: Mapping[str, object]) -> list[str]:
    # A program may trim the spaces at the ends of a chunk.
    text = _JSON.encode(record).replace(" ", "\\u0020")
    text = f"{zlib.crc32(text.encode()):08x}{text}"
    return [text[start : start + _CHUNK] for start in range(0, len(text), _CHUNK)]


def _unpacked(text: str) -> dict:
    if f"{zlib.crc32(text[8:].encode(errors='replace')):08x}" != text[:8]:
        return {}
    try:
        record = json.loads(text[8:])
    except (ValueError, RecursionError):
        return {}
    return record if isinstance(record, dict) else {}


def _checked(header: dict) -> dict | None:
    if header["format"] != NOTE_FORMAT:
        raise InputError(
            tr(
                "this copy was prepared by a newer kpension (note format {theirs}; {version} reads "
                "{ours}); update kpension to restore it",
                theirs=header["format"],
                version=__version__,
                ours=NOTE_FORMAT,
            )
        )
    return header if isinstance(header.get("formulas"), int) else None


def _frozen(record: dict, live: list[str]) -> Frozen | None:
    try:
        where, formula, kind, rows, inputs, stand_in = map(record.__getitem__, _RECORDED)
        values = [list(map(_value, row)) for row in rows]
    except (KeyError, TypeError, OverflowError):
        return None
    return Frozen(
        str(where), str(formula), str(kind), values, inputs, str(stand_in), tracked_by(live)
    )


def _value(recorded: Any) -> Cell:
    return CellError(str(recorded["code"])) if isinstance(recorded, dict) else storable(recorded)
