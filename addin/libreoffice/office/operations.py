"""The operations that addin.host asks for, carried out through UNO."""

from __future__ import annotations

import platform
import re
from collections.abc import Iterator
from typing import Any

import uno

from . import charts, dialogs, ranges
from .services import service
from .undoing import Change, Kept

SPREADSHEET = "com.sun.star.sheet.SpreadsheetDocument"
_AS_THE_USER_HAS_SET = 3  # com.sun.star.document.MacroExecMode.USE_CONFIG
_ERRORS = 4  # com.sun.star.sheet.FormulaResult.ERROR
_CALL = re.compile(r"_\w+\(")
"""Every function of ours has an underscore."""
_QUALIFIED_CALL = re.compile(r"(!|_xludf\.)[\w.]+\(", re.IGNORECASE)


def formulas_of(document: Any) -> Iterator[tuple[Any, int, int, str]]:
    """Each formula, after a range that holds it and its column and row in that range."""
    for sheet in document.Sheets:
        for cells in sheet.queryContentCells(ranges.FORMULA_CELLS):
            for row, texts in enumerate(cells.getFormulaArray()):
                for column, text in enumerate(texts):
                    yield cells, column, row, text


def unbound_formulas(document: Any) -> Iterator[str]:
    """The records of the calls made by way of another file, or of a defined name.

    Calc finds plain calls itself and calculates them on loading, but not the cells that reach one
    through a name.
    """
    for sheet, owner in [("", document), *((sheet.Name, sheet) for sheet in document.Sheets)]:
        for name in owner.NamedRanges:
            if _CALL.search(name.Content):
                yield _joined(sheet, 0, 0, 1, 1, "name", name.Name, "=" + name.Content)
    for cells, column, row, text in formulas_of(document):
        if _QUALIFIED_CALL.search(text):
            yield _formula_record(cells.getCellByPosition(column, row))


def wake_charts(document: Any) -> None:
    """Calculate the calls that loading has left for later.

    Calc does so only when they come into view. Until then they pass on no change, and a chart
    that depends on them keeps the file's figures whatever is typed.
    """
    if any(sheet.Charts.Count for sheet in document.Sheets):
        was_modified, latest = document.isModified(), None
        for cells, _, _, text in formulas_of(document):
            if cells is not latest and _CALL.search(text):
                latest = cells
                cells.queryFormulaCells(_ERRORS)  # to tell which are, Calc calculates them
        document.setModified(was_modified)


class Operations:
    """One press of a button, on `document`."""

    def __init__(self, document: Any) -> None:
        self.is_cancelled = False
        self._documents = [document]
        self._indicator: Any = None
        self._change: Change | None = None

    def accept_typing(self) -> None:
        """A click on a toolbar, unlike Enter, leaves what is being typed out of its cell."""
        view = getattr(self._documents[0], "CurrentController", None)
        if view is not None:
            helper = service("frame.DispatchHelper")
            helper.executeDispatch(view.Frame, ".uno:AcceptFormula", "", 0, ())

    def finish(self) -> None:
        """Leave everything in order, even if the worker stopped half-way."""
        self.do_roll_back(0)
        self._end_progress()

    def _document(self, book: int) -> Any:
        document = self._documents[book]
        if document is None or not document.supportsService(SPREADSHEET):
            raise RuntimeError("Open a workbook first. 먼저 통합 문서를 여세요.")
        return document

    def _cells(self, book: int, sheet: str, address: str) -> Any:
        return self._document(book).Sheets.getByName(sheet).getCellRangeByName(address)

    def _load(self, path: str, **options: Any) -> int:
        options = {"MacroExecutionMode": _AS_THE_USER_HAS_SET, **options}
        document = service("frame.Desktop").loadComponentFromURL(
            uno.systemPathToFileUrl(path), "_blank", 0, _properties(**options)
        )
        self._documents.append(document)
        wake_charts(document)
        return len(self._documents) - 1

    def _end_progress(self) -> None:
        if self._indicator is not None:
            self._indicator.end()
            self._indicator = None

    def do_describe(self) -> str:
        product = _setup("Product")
        return f"{product.ooName} {product.ooSetupVersionAboutBox} on {platform.system()}"

    def do_help_state(self) -> str:
        return ""

    def do_language(self) -> str:
        return str(_setup("L10N").ooLocale)

    def do_open(self, path: str) -> int:
        return self._load(path)

    def do_open_untitled(self, path: str) -> int:
        return self._load(path, AsTemplate=True)

    def do_close(self, book: int) -> None:
        self._document(book).close(True)

    def do_choose_file(self, title: str) -> str:
        return dialogs.choose_file(title)

    def do_tell(self, message: str, is_problem: bool) -> None:
        self._end_progress()
        dialogs.tell(message, is_problem)

    def do_progress(self, text: str, fraction: float) -> bool:
        if self._indicator is None:
            self._indicator = self._document(0).CurrentController.Frame.createStatusIndicator()
            self._indicator.start(text, 100)
        self._indicator.setText(text)
        # This also lets the window handle waiting clicks, such as one on Cancel.
        self._indicator.setValue(round(100 * fraction))
        return self.is_cancelled

    def do_path(self, book: int) -> str:
        document = self._document(book)
        url = document.URL
        return str(
            uno.fileUrlToSystemPath(url) if url.startswith("file:") else url or document.Title
        )

    def do_save_copy(self, book: int, path: str) -> None:
        options = _properties(FilterName="Calc MS Excel 2007 XML")
        self._document(book).storeToURL(uno.systemPathToFileUrl(path), options)

    def do_names(self, book: int) -> str:
        names = self._document(book).NamedRanges
        ours = [name for name in names.ElementNames if name.startswith("kp_")]
        # Calc points a name whose sheet was deleted at the next sheet.
        ours = [name for name in ours if "#REF!" not in names.getByName(name).Content]
        targets = {name: names.getByName(name).getReferredCells() for name in ours}
        return "".join(_record(cells, name) for name, cells in targets.items() if cells is not None)

    def do_read(self, book: int, sheet: str, address: str) -> list[list[Any]]:
        return ranges.read(self._cells(book, sheet, address))

    def do_write(self, book: int, sheet: str, address: str, rows: list[list[Any]]) -> None:
        cells = self._cells(book, sheet, address)
        kept = Kept(cells)
        try:
            kept.replace(rows)
        except Exception as error:
            # Calc checks before it writes, and gives no reason of its own.
            raise RuntimeError(
                "the sheet is protected, the workbook is read-only, or an array formula is in "
                "the way. Remove that and try again. 시트 보호, 읽기 전용 또는 배열 수식 때문에 "
                "쓸 수 없습니다. 해제한 뒤 다시 실행하세요."
            ) from error
        if self._change is not None:
            self._change.kept.append(kept)

    def do_begin(self, book: int) -> None:
        self._change = Change(self._document(book))

    def do_commit(self, book: int) -> None:
        change, self._change = self._change, None
        if change is not None:
            change.end()
            charts.refresh(self._document(book))

    def do_roll_back(self, book: int) -> None:
        change, self._change = self._change, None
        if change is not None:
            change.roll_back()

    def do_calculate(self, book: int) -> None:
        self._document(book).calculate()

    def do_select(self, book: int, sheet: str, address: str) -> None:
        document, cells = self._document(book), self._cells(book, sheet, address)
        document.CurrentController.select(cells)
        if ":" not in address:
            # Enter would not leave a cell that is marked, and the next entry would replace it.
            nothing = document.createInstance("com.sun.star.sheet.SheetCellRanges")
            document.CurrentController.select(nothing)

    def do_enter(self, book: int, records: str) -> str:
        refusals = []
        for record in records.split("\x1e")[:-1]:
            try:
                _enter(self._document(book), record.split("\x1f", 7))
                refusals.append("")
            except Exception as error:
                refusals.append(str(error) or repr(error))
        return "".join(map(_joined, refusals))

    def do_unbound_formulas(self, book: int) -> str:
        return "".join(dict.fromkeys(unbound_formulas(self._document(book))))

    def do_selection(self, book: int) -> str:
        selection = self._document(book).CurrentSelection
        if not selection.supportsService("com.sun.star.sheet.SheetCellRange"):
            return ""
        return _record(ranges.top(selection, ranges.rows_in_use(selection)))

    def do_recalculate(self, book: int, sheet: str, address: str) -> str:
        document = self._document(book)
        cell = self._cells(book, sheet, address).getCellByPosition(0, 0)
        if _has_formula(cell):
            was_modified = document.isModified()
            document.UndoManager.lock()
            try:
                _touch(cell)
                cell.getError()  # Calc calculates when a result is asked for
            finally:
                document.UndoManager.unlock()
                document.setModified(was_modified)
        return _formula_record(cell)


def _setup(node: str) -> Any:
    return service("configuration.ConfigurationProvider").createInstanceWithArguments(
        "com.sun.star.configuration.ConfigurationAccess",
        _properties(nodepath=f"/org.openoffice.Setup/{node}"),
    )


def _properties(**values: Any) -> tuple[Any, ...]:
    return tuple(
        uno.createUnoStruct("com.sun.star.beans.PropertyValue", Name=name, Value=value)
        for name, value in values.items()
    )


def _has_formula(cell: Any) -> bool:
    return bool(cell.Type.value == "FORMULA")


def _array_of(cell: Any) -> Any:
    cursor = cell.Spreadsheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return cursor


def _enter(document: Any, fields: list[str]) -> None:
    row, column, height, width = map(int, fields[1:5])
    kind, name, text = fields[5:]
    owner = document.Sheets.getByName(fields[0]) if fields[0] else document
    if kind == "name":
        owner.NamedRanges.getByName(name).Content = text[1:]
        _recalculate_users(document, name)
        return
    cells = owner.getCellRangeByPosition(column, row, column + width - 1, row + height - 1)
    # Calc would leave the cell as it is, and say nothing.
    if owner.isProtected() and cells.CellProtection.IsLocked:
        raise RuntimeError("The sheet is protected. 시트가 보호되어 있습니다.")
    if kind == "array":
        cells.setArrayFormula(text)
    else:
        cells.getCellByPosition(0, 0).setFormula(text)


def _recalculate_users(document: Any, name: str) -> None:
    for cells, column, row, text in formulas_of(document):
        if name.upper() in text.upper():
            _touch(cells.getCellByPosition(column, row))


def _touch(cell: Any) -> None:
    """Make Calc calculate a cell's formula again."""
    if cell.getArrayFormula():
        whole = _array_of(cell)
        whole.setArrayTokens(whole.getArrayTokens())
    else:
        cell.setTokens(cell.getTokens())


def _joined(*fields: Any) -> str:
    return "\x1f".join(map(str, fields)) + "\x1e"


def _record(cells: Any, *rest: str) -> str:
    at = cells.RangeAddress
    size = (at.EndRow - at.StartRow + 1, at.EndColumn - at.StartColumn + 1)
    return _joined(cells.Spreadsheet.Name, at.StartRow, at.StartColumn, *size, *rest)


def _formula_record(cell: Any) -> str:
    if cell.getArrayFormula():
        return _record(_array_of(cell), "array", "", cell.Formula[1:-1])  # without its { and }
    return _record(cell, "cell", "", cell.Formula if _has_formula(cell) else "")
