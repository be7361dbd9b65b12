"""Spilled results, and the user's formulas that refer to a whole spill as `A1#`.

A frozen spill is no longer one, so such a reference is pinned to the range that it covered, in a
form that says what it was and that any program keeps up to date.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from lxml import etree

from workbook_templates.book import Area
from workbook_templates.xlsx.addresses import absolute, area_of
from workbook_templates.xlsx.formula_sites import rewrite_formulas
from workbook_templates.xlsx.formulas import Token, tokens
from workbook_templates.xlsx.package import DECLARATION
from workbook_templates.xlsx.stored_values import to_xml
from workbook_templates.xlsx.workbook import Workbook

_SPILL = "_xlfn.ANCHORARRAY"
_PINNED = '"kpension spill"'
_METADATA = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"
_DYNAMIC_ARRAYS = (
    '<metadata xmlns="{namespace}" '
    'xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" '
    'pasteAll="1" pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" '
    'clearComments="1" assign="1" coerce="1" cellMeta="1"/></metadataTypes>'
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk>'
    '</futureMetadata><cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)


def pin_references(workbook: Workbook, spills: Iterable[Area]) -> None:
    by_first_cell = {spill.cell(0, 0): spill for spill in spills}

    def pinned(reference: Token, area: Area) -> str | None:
        spill = by_first_cell.get(area)
        return f"IF(1,{_like(reference, spill)},{_PINNED})" if spill else None

    if by_first_cell:
        _replace(workbook, f"{_SPILL}(", ")", pinned)


def unpin_references(workbook: Workbook, spills: Iterable[Area]) -> None:
    known = set(spills)

    def unpinned(reference: Token, area: Area) -> str | None:
        return f"{_SPILL}({_like(reference, area.cell(0, 0))})" if area in known else None

    if known:
        _replace(workbook, "IF(1,", f",{_PINNED})", unpinned)


def spill_mark(workbook: Workbook) -> str:
    """The `cm` attribute that makes an array formula spill in this file; empty if none can."""
    package = workbook.package
    parts = package.related(workbook.part, "sheetMetadata")
    if not parts:
        namespace = etree.QName(workbook.root).namespace
        content = _DYNAMIC_ARRAYS.format(namespace=to_xml(namespace or "")).encode()
        parts = [package.add("xl/metadata", DECLARATION + content, _METADATA)]
        package.relate(workbook.part, parts[0], f"{workbook.relationship_namespace}/sheetMetadata")
    root = package.xml(parts[0])
    types = enumerate(root.iterfind("{*}metadataTypes/{*}metadataType"), start=1)
    dynamic = {str(number) for number, entry in types if entry.get("name") == "XLDAPR"}
    marks = enumerate(root.iterfind("{*}cellMetadata/{*}bk/{*}rc"), start=1)
    return next((str(number) for number, mark in marks if mark.get("t") in dynamic), "")


def _like(reference: Token, area: Area) -> str:
    return reference.prefix + (absolute(area) if "$" in reference.text else area.address)


def _replace(
    workbook: Workbook, before: str, after: str, change: Callable[[Token, Area], str | None]
) -> None:
    """Replace each reference that stands between two pieces of text, along with them."""
    head, tail = len(tokens(before)), len(tokens(after))
    present = re.compile(f"{re.escape(before)}.+{re.escape(after)}", re.IGNORECASE)

    def replaced(text: str, sheet: str) -> str:
        if not present.search(text):
            return text
        found = tokens(text)
        pieces = list(map(str, found))
        for index, token in enumerate(found):
            span = slice(max(index - head, 0), index + tail + 1)
            is_match = "".join(pieces[span]).upper() == f"{before}{token}{after}".upper()
            area = area_of(token.text, token.sheet or sheet) if is_match else None
            if new := area and change(token, area):
                pieces[span] = [new] + [""] * (head + tail)
        return "".join(pieces)

    rewrite_formulas(workbook, replaced)
