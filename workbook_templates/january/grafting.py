"""Putting a template's sheets into a user's file, whose own parts stay as they are."""
# not translated

from __future__ import annotations

import copy
import itertools
import re
from collections.abc import Iterable, Mapping

from lxml import etree

from workbook_templates.book import Area
from workbook_templates.xlsx.addresses import Position, area_of, column_index, sheet_prefix
from workbook_templates.xlsx.formula_sites import rewrite_formulas
from workbook_templates.xlsx.formulas import Token, rewritten
from workbook_templates.xlsx.package import (
    Element,
    Package,
    add_child,
    detach,
    integer,
    relationship_id,
    relationships_part,
)
from workbook_templates.xlsx.tabs import add_tab
from workbook_templates.xlsx.workbook import Workbook

_TYPES = {
    "drawing": "application/vnd.openxmlformats-officedocument.drawing+xml",
    "chart": "application/vnd.openxmlformats-officedocument.drawingml.chart+xml",
}
_STYLE_LISTS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles")
_FIRST_OWN_FORMAT = 164
_STYLE = re.compile(r'(<(?:c|row|col) [^>]*?\b(?:s|style)=")([0-9]+)')
_SHARED = re.compile(r't="s"([^>]*)><v>([0-9]+)</v>')
_OF_THE_TEMPLATE = (
    *("sheetProtection", "autoFilter", "mergeCells", "conditionalFormatting", "dataValidations"),
    *("hyperlinks", "rowBreaks", "colBreaks", "extLst", "pane", "selection"),
)


class Graft:
    def __init__(self, host: Workbook, template: Workbook) -> None:
        self._host, self._template = host, template
        self._styles, self._conditional = _merged_styles(host, template)
        strings = template.package.related(template.part, "sharedStrings")[0]
        text = template.package.original(strings).decode()
        self._strings = re.findall(r"<si>(.*?)</si>", text, re.DOTALL)

    def add(self, name: str, styles: Mapping[Position, int], drawing: str = "") -> None:
        """Add a sheet, with cells in the host's own `styles`. Its charts join any `drawing`."""
        package, source = self._host.package, self._template.worksheets()[name]
        xml = self._template.package.original(source).decode()
        xml = xml[xml.index(">", xml.index("<worksheet")) + 1 : xml.rindex("</worksheet>")]
        xml = re.sub(r"<drawing [^>]*>", "", xml)
        xml = _STYLE.sub(lambda m: f"{m[1]}{self._styles[int(m[2])]}", xml)
        xml = re.sub(r'(?<= dxfId=")[0-9]+', lambda m: str(self._conditional[int(m[0])]), xml)
        xml = _SHARED.sub(lambda m: f't="inlineStr"{m[1]}><is>{self._strings[int(m[2])]}</is>', xml)
        add_tab(self._host, name, [xml])
        part = self._host.worksheets()[name]
        if styles:
            style_cells(package, part, styles)
        for charts in self._template.package.related(source, "drawing"):
            drawing = self._add_charts(charts, drawing)
        if drawing:
            link = package.relate(part, drawing, f"{self._host.relationship_namespace}/drawing")
            add_child(package.xml(part), "drawing").set(self._id, link)
            package.mark_edited(part)

    def finish(self, own_scopes: Mapping[Element, str]) -> None:
        """Take over the template's names, put its tabs first, and give each name its sheet."""
        host, theirs = self._host, self._template.tabs()
        names, scopes = host.section("definedNames"), dict(own_scopes)
        for each in self._template.defined_names():
            names.append(element := copy.deepcopy(each.element))
            scopes[element] = each.sheet or ""
        tabs = {tab.get("name"): tab for tab in host.tabs()}
        for index, tab in enumerate(theirs):
            host.section("sheets").insert(index, tabs[tab.get("name")])
            tabs[tab.get("name")].set("state", tab.get("state", "visible"))
        order = [tab.get("name") for tab in host.tabs()]
        for element, sheet in scopes.items():
            if sheet:
                element.set("localSheetId", str(order.index(sheet)))
        for view in host.root.iterfind("{*}bookViews/{*}workbookView"):
            view.attrib.update({"activeTab": "0", "firstSheet": "0"})
        self._take_writers_name()

    def _take_writers_name(self) -> None:
        """LibreOffice goes by it for what a chart leaves unsaid, such as that a blank is a gap."""
        ours, theirs = self._host.package, self._template.package
        source = theirs.xml(theirs.related("", "extended-properties")[0])
        for part in ours.related("", "extended-properties"):
            for tag in ("{*}Application", "{*}AppVersion"):
                for element in ours.xml(part).findall(tag):
                    detach(element)
                ours.xml(part).extend(map(copy.deepcopy, source.findall(tag)))
            ours.mark_edited(part)

    @property
    def _id(self) -> str:
        return f"{{{self._host.relationship_namespace}}}id"

    def _add_charts(self, source: str, drawing: str) -> str:
        package, theirs = self._host.package, self._template.package
        if not drawing:
            empty = copy.deepcopy(theirs.xml(source))
            del empty[:]
            drawing = package.add("xl/drawings/drawing", etree.tostring(empty), _TYPES["drawing"])
        root = package.xml(drawing)
        parts = {link.id: link.target for link in theirs.relationships(source)}
        numbers = itertools.count(
            max((integer(e, "id") for e in root.iter("{*}cNvPr")), default=1) + 1
        )
        # They go first, so that the user's own lie on top.
        for index, anchor in enumerate(map(copy.deepcopy, theirs.xml(source))):
            for chart in anchor.iter("{*}chart"):
                data = theirs.original(parts[relationship_id(chart)])
                part = package.add("xl/charts/chart", data, _TYPES["chart"])
                kind = f"{self._host.relationship_namespace}/chart"
                chart.set(self._id, package.relate(drawing, part, kind))
            for shape in anchor.iter("{*}cNvPr"):
                shape.set("id", str(next(numbers)))
            root.insert(index, anchor)
        package.mark_edited(drawing)
        return drawing


def empty_sheet(package: Package, part: str, anchors: Iterable[Element]) -> None:
    """Take from a sheet all its cells, what went with them, and some of its charts."""
    root = package.xml(part)
    for element in [*root.iter(*(f"{{*}}{tag}" for tag in ("row", *_OF_THE_TEMPLATE)))]:
        if element.getparent().tag.endswith(("worksheet", "sheetData", "sheetView")):  # type: ignore[union-attr]
            detach(element)
    package.mark_edited(part)
    for drawing in package.related(part, "drawing"):
        charts = {link.id: link.target for link in package.relationships(drawing)}
        for anchor in anchors:
            for chart in anchor.iter("{*}chart"):
                _remove_with_children(package, drawing, charts[relationship_id(chart)])
            detach(anchor)
        package.mark_edited(drawing)
        if not len(package.xml(drawing)):
            package.remove(part, take_drawing(package, part))


def take_drawing(package: Package, part: str) -> str:
    """Part a sheet from its drawing, and give that part, or nothing."""
    drawing = next(iter(package.related(part, "drawing")), "")
    for element in package.xml(part).findall("{*}drawing"):
        listing = relationships_part(part)
        for link in package.xml(listing).findall(f"*[@Id='{relationship_id(element)}']"):
            detach(link)
        detach(element)
        package.mark_edited(listing)
        package.mark_edited(part)
    return drawing


def style_cells(package: Package, part: str, styles: Mapping[Position, int]) -> None:
    """Give some cells, which the sheet need not have yet, a format."""
    data = package.xml(part).find("{*}sheetData")
    assert data is not None
    rows = {integer(row, "r") - 1: row for row in data}
    for number, places in itertools.groupby(sorted(styles), key=lambda place: place[0]):
        if number not in rows:
            rows[number] = add_child(data, "row", r=str(number + 1))
        row = rows[number]
        row.attrib.pop("spans", "")
        cells = {column_index(cell.get("r", "").rstrip("0123456789")): cell for cell in row}
        for place in places:
            if place[1] not in cells:
                cells[place[1]] = add_child(row, "c", r=Area("", *place).address)
            cells[place[1]].set("s", str(styles[place]))
        row[:] = [cells[column] for column in sorted(cells)]
    data[:] = [rows[number] for number in sorted(rows)]
    for dimension in package.xml(part).findall("{*}dimension"):
        used = area_of(dimension.get("ref", ""), "") or Area("", 0, 0)
        last = (used.row + used.height - 1, used.column + used.width - 1)
        height, width = (1 + max(axis) for axis in zip(last, *styles, strict=True))
        dimension.set("ref", Area("", 0, 0, height, width).address)
    package.mark_edited(part)


def rename_tabs(workbook: Workbook, names: Mapping[str, str]) -> None:
    """Formulas are left as they are."""
    for tab in workbook.section("sheets"):
        tab.set("name", names.get(tab.get("name", ""), tab.get("name", "")))


def rename_sheets(workbook: Workbook, names: Mapping[str, str]) -> None:
    """Formulas follow. The workbook must then be saved and opened again."""

    def renamed(token: Token) -> Token:
        is_renamed = token.sheet in names
        return token._replace(prefix=sheet_prefix(names[token.sheet])) if is_renamed else token

    rewrite_formulas(workbook, lambda text, _: rewritten(text, renamed))
    rename_tabs(workbook, names)


def _remove_with_children(package: Package, source: str, part: str) -> None:
    for link in package.relationships(part):
        if link.kind in ("chartStyle", "chartColorStyle", "chartUserShapes", "themeOverride"):
            package.remove(part, link.target)
    package.remove(source, part)


def _merged_styles(host: Workbook, template: Workbook) -> tuple[list[int], list[int]]:
    """Add the template's formats to the host's; give the new index of each, and of each dxf."""
    (part,), (source,) = (book.package.related(book.part, "styles") for book in (host, template))
    ours, theirs = host.package.xml(part), template.package.xml(source)
    host.package.mark_edited(part)

    def section(tag: str) -> Element:
        if (found := ours.find(f"{{*}}{tag}")) is None:
            earlier = (
                _STYLE_LISTS[: _STYLE_LISTS.index(tag)] if tag in _STYLE_LISTS else _STYLE_LISTS
            )
            at = sum(ours.find(f"{{*}}{each}") is not None for each in earlier)
            ours.insert(at, found := add_child(ours, tag))
        return found

    def appended(tag: str, elements: Iterable[Element]) -> list[int]:
        listing, indexes = section(tag), []
        known = {_spelled(element): index for index, element in enumerate(listing)}
        for element in elements:
            indexes.append(known.setdefault(_spelled(element), len(listing)))
            if indexes[-1] == len(listing):
                listing.append(element)
        listing.set("count", str(len(listing)))
        return indexes

    def copies(tag: str) -> list[Element]:
        return [copy.deepcopy(element) for element in theirs.iterfind(f"{{*}}{tag}/*")]

    codes = {e.get("formatCode"): e.get("numFmtId", "") for e in section("numFmts")}
    highest = max([_FIRST_OWN_FORMAT, *(integer(e, "numFmtId") for e in ours.iter("{*}numFmt"))])
    free, numbers, formats = itertools.count(highest + 1), {}, copies("numFmts")
    for element in formats:
        number = codes.get(element.get("formatCode")) or str(next(free))
        numbers[element.get("numFmtId", "")] = number
        element.set("numFmtId", number)
    appended("numFmts", formats)
    indexes = {
        kind: appended(f"{kind}s", copies(f"{kind}s")) for kind in ("font", "fill", "border")
    }
    styles, conditional = copies("cellXfs"), copies("dxfs")
    for style, (kind, new) in itertools.product(styles, indexes.items()):
        style.set(f"{kind}Id", str(new[integer(style, f"{kind}Id")]))
    for element in (*styles, *(e for dxf in conditional for e in dxf.iter("{*}numFmt"))):
        number = element.get("numFmtId", "0")
        element.set("numFmtId", numbers.get(number, number))
    return appended("cellXfs", styles), appended("dxfs", conditional)


def _spelled(element: Element) -> str:
    return str([(each.tag, sorted(each.items())) for each in element.iter()])
