"""Small workbooks for tests, and ways to look inside them that do not use the code under test."""

import io
import re
import zipfile

import openpyxl
import xlsxwriter

from udfs import NPS_BENEFIT
from workbook_templates.xlsx import FileBook

PENSION = float(NPS_BENEFIT(3_000_000, 20))
ADDIN = r"file:///C:\Users\김연금\AppData\Roaming\Microsoft\AddIns\kpension.xlam"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def save_parts(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    return path


def patch(path, part, old, new):
    """Replace the first match of a regular expression in one part."""
    contents = parts(path)
    text, count = re.subn(old, lambda _: new, contents[part].decode(), count=1)
    assert count, f"{old} is not in {part}"
    return save_parts(path, contents | {part: text.encode()})


def changed_parts(one, other):
    a, b = parts(one), parts(other)
    return {name for name in a.keys() | b.keys() if a.get(name) != b.get(name)}


def formulas(path):
    """Every cell's formula as openpyxl reads it, with an array formula's range before it."""
    return {
        f"{sheet.title}!{cell.coordinate}": (
            cell.value if isinstance(cell.value, str) else f"{cell.value.ref}{cell.value.text}"
        )
        for sheet in openpyxl.load_workbook(path)
        for row in sheet
        for cell in row
        if cell.data_type == "f" and not sheet.title.startswith("kpension ")
    }


def stored(path):
    return {
        f"{sheet.title}!{cell.coordinate}": cell.value
        for sheet in openpyxl.load_workbook(path, data_only=True)
        for row in sheet
        for cell in row
        if cell.value is not None and not sheet.title.startswith("kpension ")
    }


def names(path):
    return {key: name.attr_text for key, name in openpyxl.load_workbook(path).defined_names.items()}


def write_book(path, cells, defined=None):
    """Sheets of constants and of (formula, stored result) pairs, by `Sheet!A1`."""
    with xlsxwriter.Workbook(path) as book:
        for reference, content in cells.items():
            name, _, address = reference.rpartition("!")
            sheet = book.get_worksheet_by_name(name) or book.add_worksheet(name)
            if isinstance(content, tuple):
                sheet.write_formula(address, content[0], None, content[1])
            else:
                sheet.write(address, content)
        for name, meaning in (defined or {}).items():
            book.define_name(name, meaning)
    return path


def add_link(path, target, inner=""):
    """Add an external link as Excel writes one; the first is [1] in formulas."""
    contents = parts(path)
    number = 1 + sum(name.startswith("xl/externalLinks/external") for name in contents)
    part = f"externalLinks/externalLink{number}.xml"
    contents[f"xl/{part}"] = (
        '<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        f'<externalBook xmlns:r="{RELATIONSHIPS}" r:id="rId1">{inner}</externalBook></externalLink>'
    )
    contents[f"xl/externalLinks/_rels/externalLink{number}.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{RELATIONSHIPS}/externalLinkPath" Target="{target}" '
        'TargetMode="External"/></Relationships>'
    )
    save_parts(path, contents)
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
    entry = f'<Override PartName="/xl/{part}" ContentType="{kind}"/>'
    patch(path, "[Content_Types].xml", "(?=</Types>)", entry)
    entry = f'<Relationship Id="link{number}" Type="{RELATIONSHIPS}/externalLink" Target="{part}"/>'
    patch(path, "xl/_rels/workbook.xml.rels", "(?=</Relationships>)", entry)
    if number == 1:
        patch(
            path, "xl/workbook.xml", "(?<=</sheets>)", "<externalReferences></externalReferences>"
        )
    entry = f'<externalReference r:id="link{number}"/>'
    return patch(path, "xl/workbook.xml", "(?=</externalReferences>)", entry)


def every_kind_of_call(path):
    """A user's workbook that calls our functions in each way that a file can store."""
    pensions = [float(NPS_BENEFIT(income, 20)) for income in (3e6, 2e6, 4e6)]
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        data, work = book.add_worksheet("Kim's data"), book.add_worksheet("Work")
        data.write_column("A1", [3e6, 2e6, 4e6])
        data.write("B1", 20)
        data.insert_textbox("D2", "A text box")
        incomes = "'Kim''s data'!"
        work.write_formula("A1", f"=NPS_BENEFIT({incomes}A1,{incomes}$B$1)", None, PENSION)
        work.write_formula("A2", "=12*ROUND(NPS_BENEFIT(3000000,H1),0)", None, 12 * PENSION)
        work.write_formula("A3", "=A1+1", None, PENSION + 1)
        work.write_formula("A4", '="NPS_BENEFIT(1,2) is "&"text"', None, "NPS_BENEFIT(1,2) is text")
        work.write_formula("A5", "=twice", None, 2 * PENSION)
        work.write_formula("A6", '=IF(NPS_BENEFIT(3000000,H1)>0,"=paid ","")', None, "=paid ")
        work.write_formula("A7", "=NPS_BENEFIT(3000000,H1)>0", None, True)
        work.write_formula("A8", '=NPS_BENEFIT("x",H1)', None, "#VALUE!")
        work.write("H1", 20)
        work.write_column("G1", [3e6, 2e6, 4e6])
        work.write_array_formula("B1:B3", "{=NPS_BENEFIT(G1:G3,H1)}", None, pensions[0])
        work.write_column("B2", pensions[1:])
        for row, pension in enumerate(pensions):
            work.write_formula(row, 2, f"=SHARED{row}()", None, pension)
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "=Work!$B$1:$B$3"})
        work.insert_chart("J2", chart)
        book.define_name("pension", f"=NPS_BENEFIT({incomes}$A$1,20)")
        book.define_name("twice", "=2*pension")
    path.write_bytes(buffer.getvalue())
    sheet = "xl/worksheets/sheet2.xml"
    master = '<f t="shared" ref="C1:C3" si="0">NPS_BENEFIT(G1,$H$1)</f>'
    patch(path, sheet, r"<f>SHARED0\(\)</f>", master)
    for row in (1, 2):
        patch(path, sheet, rf"<f>SHARED{row}\(\)</f>", '<f t="shared" si="0"/>')
    return path


def typed_over(path, area, value):
    book = FileBook.open(path)
    book.write(area, [[value]])
    book.save_copy(path)
    return path
