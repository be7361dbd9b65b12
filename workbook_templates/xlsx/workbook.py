"""The workbook part: which sheets and defined names there are."""

from __future__ import annotations

import array
import functools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from kpension import InputError
from kpension.language import tr
from workbook_templates.book import Area
from workbook_templates.xlsx.addresses import area_of
from workbook_templates.xlsx.package import (
    CONTENT_TYPES,
    Element,
    Package,
    add_child,
    damaged,
    relationship_id,
)
from workbook_templates.xlsx.sheet import Formula, Sheet
from workbook_templates.xlsx.stored_sheet import StoredSheet
from workbook_templates.xlsx.stored_values import ANY_PREFIX, text_of

# The order that the standard prescribes, as far as the last child that is ever added here.
_CHILDREN = (
    "fileVersion fileSharing workbookPr AlternateContent revisionPtr workbookProtection bookViews "
    "sheets functionGroups externalReferences definedNames calcPr"
)
_STRING_START = re.compile(rf"<{ANY_PREFIX}si[\s/>]".encode())
_REAL_RESULT = re.compile(rb"</f><v[^>]*>(?!0</v>)")
_XLSXWRITER = "124519"


@dataclass(frozen=True)
class DefinedName:
    name: str
    formula: str
    sheet: str | None
    """The sheet that it belongs to, or None if it is the whole workbook's."""
    element: Element


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        main = package.related("", "officeDocument")
        if not main or not package.xml(main[0]).tag.endswith("}workbook"):
            raise InputError(
                tr("{file} is not a workbook; choose an .xlsx file", file=package.name)
            )
        self.part = main[0]
        self.root = package.xml(self.part)
        self._sheets: dict[str, Sheet] = {}
        self._strings: dict[int, str] = {}
        self._check_tabs()
        # XlsxWriter stores 0 for a formula unless it is told the result.
        self._results_are_placeholders = (
            self.calculation_setting("calcId") == _XLSXWRITER
            and self.awaits_recalculation()
            and all(
                b"<sheetData" in xml and not _REAL_RESULT.search(xml)
                for xml in map(package.original, self.worksheets().values())
            )
        )

    def tabs(self) -> list[Element]:
        """The `<sheet>` element of every tab, chart sheets included."""
        return self.root.findall("{*}sheets/{*}sheet")

    @property
    def relationship_namespace(self) -> str:
        """It begins every relationship type, and differs in the strict edition of the standard."""
        if self.root.tag.startswith("{http://purl.oclc.org/"):
            return "http://purl.oclc.org/ooxml/officeDocument/relationships"
        return "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    @property
    def file_ending(self) -> str:
        """Excel refuses a file whose ending disagrees with what it declares itself to be."""
        types = (entry.get("ContentType", "") for entry in self.package.xml(CONTENT_TYPES))
        return ".xlsm" if any("sheet.macroEnabled.main" in each for each in types) else ".xlsx"

    def worksheets(self) -> dict[str, str]:
        """The part of each worksheet, by the sheet's name."""
        links = self.package.relationships(self.part)
        parts = {link.id: link.target for link in links if link.kind == "worksheet"}
        tabs = ((tab.get("name", ""), relationship_id(tab)) for tab in self.tabs())
        return {name: parts[link] for name, link in tabs if link in parts}

    def sheet(self, name: str) -> Sheet:
        """A worksheet, by its name in any case."""
        key = name.casefold()
        if key not in self._sheets:
            self._sheets[key] = Sheet(self.stored_sheet(name), not self._results_are_placeholders)
        return self._sheets[key]

    def stored_sheet(self, name: str) -> StoredSheet:
        """The same without its edits, for going through once."""
        known = self.worksheets()
        spelling = next((other for other in known if other.casefold() == name.casefold()), None)
        if spelling is None:
            raise InputError(
                tr(
                    "{file} has no sheet named {name!r}; it has {sheets}",
                    file=self.package.name,
                    name=name,
                    sheets=", ".join(known),
                )
            )
        return StoredSheet(self.package, known[spelling], spelling, self._shared_string)

    def forget_sheet(self, name: str) -> None:
        self._sheets.pop(name.casefold(), None)

    def sheets_with_formulas(self) -> list[Sheet]:
        return [sheet for sheet in map(self.sheet, self.worksheets()) if sheet.has_formulas]

    def formulas(self, but: Iterable[Formula] = ()) -> Iterator[Formula]:
        """The formulas in the cells of every sheet."""
        left_out = set(map(id, but))
        for sheet in self.sheets_with_formulas():
            yield from (each for each in sheet.formulas.values() if id(each) not in left_out)

    def defined_names(self) -> list[DefinedName]:
        sheets = {str(index): tab.get("name") for index, tab in enumerate(self.tabs())}
        return [
            DefinedName(e.get("name", ""), e.text or "", sheets.get(e.get("localSheetId", "")), e)
            for e in self.root.iterfind("{*}definedNames/{*}definedName")
        ]

    def tables(self) -> dict[str, tuple[Area, Element]]:
        """The cells and the description of each table, by its case-folded name."""
        return {
            table.get("displayName", "").casefold(): (area, table)
            for sheet, part in self.worksheets().items()
            for table in map(self.package.xml, self.package.related(part, "table"))
            if (area := area_of(table.get("ref", ""), sheet))
        }

    @property
    def counts_from_1904(self) -> bool:
        return bool(self.root.xpath("*[@date1904='1' or @date1904='true']"))

    def calculation_setting(self, attribute: str) -> str:
        settings = self.root.find("{*}calcPr")
        return "" if settings is None else settings.get(attribute, "")

    def awaits_recalculation(self) -> bool:
        return self.calculation_setting("fullCalcOnLoad") in ("1", "true")

    def ask_for_recalculation(self) -> None:
        if not self.awaits_recalculation():
            self.section("calcPr").set("fullCalcOnLoad", "1")

    def drop_calculation_chain(self) -> None:
        """Excel calls a file corrupt if this list names a cell with no formula; it rebuilds it."""
        for part in self.package.related(self.part, "calcChain"):
            self.package.remove(self.part, part)

    def section(self, tag: str) -> Element:
        """A child of the workbook element, to be edited; it is added in its place if missing."""
        self.package.mark_edited(self.part)
        element = self.root.find(f"{{*}}{tag}")
        if element is None:
            order = _CHILDREN.split()
            earlier = [f"{{*}}{name}" for name in order[: order.index(tag)]]
            before = [self.root.index(child) for child in self.root.iterchildren(*earlier)]
            element = add_child(self.root, tag)
            self.root.insert(max(before, default=-1) + 1, element)
        return element

    def to_bytes(self) -> bytes:
        if self._results_are_placeholders and any(s.is_edited for s in self._sheets.values()):
            # Beside one real result, the other sheets' zeros would pass for real ones too.
            for sheet in list(self._sheets.values()):
                if sheet.has_formulas:
                    sheet.mark_edited()
        return self.package.to_bytes()

    def _check_tabs(self) -> None:
        names = [tab.get("name", "").casefold() for tab in self.tabs()]
        parts = list(self.worksheets().values())
        if not names or not all(names):
            raise damaged(self.package.name, tr("it lacks a sheet, or a sheet's name"))
        if len(set(names)) < len(names) or len({self.part, *parts}) <= len(parts):
            raise damaged(self.package.name, tr("two of its sheets have one name or one part"))

    def _shared_string(self, index: int) -> str:
        if index not in self._strings:
            data, starts = self._string_table
            if index < 0:
                raise IndexError(index)
            self._strings[index] = text_of(data[starts[index] : starts[index + 1]].decode())
        return self._strings[index]

    @functools.cached_property
    def _string_table(self) -> tuple[bytes, array.array[int]]:
        """The XML of the shared strings, and where each starts and the last ends."""
        parts = self.package.related(self.part, "sharedStrings")
        data = self.package.plain_xml(parts[0]) if parts else b""
        starts = array.array("q", (found.start() for found in _STRING_START.finditer(data)))
        starts.append(len(data))
        return data, starts
