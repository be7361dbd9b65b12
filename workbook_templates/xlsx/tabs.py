"""Adding and removing whole worksheets and defined names."""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterable

from lxml import etree

from workbook_templates.book import Area
from workbook_templates.xlsx.addresses import reference
from workbook_templates.xlsx.formula_sites import rewrite_formulas
from workbook_templates.xlsx.formulas import Token, rewritten
from workbook_templates.xlsx.package import DECLARATION, add_child, detach, integer
from workbook_templates.xlsx.sheet import Sheet
from workbook_templates.xlsx.stored_values import to_xml
from workbook_templates.xlsx.workbook import Workbook

_WORKSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


def add_sheet(workbook: Workbook, name: str, inner_xml: str = "<sheetData/>") -> Sheet:
    """Add a last sheet, under `name` or, if that is taken, `name 2` and so on."""
    return workbook.sheet(add_tab(workbook, name, [inner_xml]))


def add_tab(workbook: Workbook, name: str, inner_xml: Iterable[str]) -> str:
    """The same, without reading the sheet back; gives its name."""
    package, tabs = workbook.package, workbook.tabs()
    name = free_name(workbook, name)
    namespace = etree.QName(workbook.root).namespace
    content = io.BytesIO()
    content.write(DECLARATION + f'<worksheet xmlns="{to_xml(namespace or "")}">'.encode())
    content.writelines(piece.encode() for piece in inner_xml)
    content.write(b"</worksheet>")
    part = package.add("xl/worksheets/sheet", content.getvalue(), _WORKSHEET)
    link = package.relate(workbook.part, part, f"{workbook.relationship_namespace}/worksheet")
    number = max(integer(tab, "sheetId") for tab in tabs) + 1
    tab = add_child(workbook.section("sheets"), "sheet", name=name, sheetId=str(number))
    tab.set(f"{{{workbook.relationship_namespace}}}id", link)
    return name


def free_name(workbook: Workbook, name: str) -> str:
    taken = {tab.get("name", "").casefold() for tab in workbook.tabs()}
    candidates = itertools.chain([name], (f"{name} {number}" for number in itertools.count(2)))
    return next(candidate for candidate in candidates if candidate.casefold() not in taken)


def remove_sheet(workbook: Workbook, name: str) -> None:
    """Delete a sheet as Excel does: references to it become #REF!, and an only sheet stays."""

    def broken(token: Token) -> Token | str:
        return "#REF!" if token.sheet.casefold() == name.casefold() else token

    tabs = workbook.tabs()
    if len(tabs) == 1:
        return
    index = [tab.get("name") for tab in tabs].index(name)
    workbook.package.remove(workbook.part, workbook.worksheets()[name])
    for defined in workbook.defined_names():
        scope = integer(defined.element, "localSheetId", -1)
        if scope == index:
            remove_name(workbook, defined.name, name)
        elif scope > index:
            defined.element.set("localSheetId", str(scope - 1))
    detach(tabs.pop(index))
    workbook.package.mark_edited(workbook.part)
    workbook.forget_sheet(name)
    workbook.drop_calculation_chain()
    mention = name.replace("'", "''").casefold()
    rewrite_formulas(
        workbook, lambda text, _: rewritten(text, broken) if mention in text.casefold() else text
    )

    visible = next((i for i, tab in enumerate(tabs) if tab.get("state", "visible") == "visible"), 0)
    for view in workbook.root.iterfind("{*}bookViews/{*}workbookView"):
        for attribute in ("activeTab", "firstSheet"):
            shown = integer(view, attribute)
            if shown >= index:
                view.set(attribute, str(shown - 1 if shown > index else visible))


def define_name(workbook: Workbook, name: str, area: Area) -> None:
    """Give an area a name in the whole workbook, in place of any former meaning."""
    remove_name(workbook, name)
    element = add_child(workbook.section("definedNames"), "definedName", name=name)
    element.text = reference(area)


def remove_name(workbook: Workbook, name: str, sheet: str | None = None) -> None:
    for defined in workbook.defined_names():
        if (defined.name.casefold(), defined.sheet) == (name.casefold(), sheet):
            section = workbook.section("definedNames")
            detach(defined.element)
            if not len(section):
                detach(section)
