"""Spoilt formulas and workbooks give a result or a message, never a traceback.

`KPENSION_FUZZ=20000 python -m pytest tests/files/test_fuzzing.py` tries that many of each.
"""

import contextlib
import copy
import os
import random
from itertools import pairwise

import pytest
import xlsxwriter
from hypothesis import example, given, settings
from hypothesis import strategies as st
from lxml import etree

from kpension import InputError
from tests.files import books, test_calculating
from workbook_templates.book import Area
from workbook_templates.email import rebind_formula, restore, share, verify
from workbook_templates.email.calculating import recalculate
from workbook_templates.email.calls import needs_addin, our_function
from workbook_templates.xlsx import FileBook, formulas
from workbook_templates.xlsx.addresses import bounds_of
from workbook_templates.xlsx.sheet import Formula

FUZZING = settings(max_examples=int(os.environ.get("KPENSION_FUZZ", 25)), deadline=None)
SEEDS = st.integers(0, 2**48)
FORMULAS = [
    *test_calculating.each(test_calculating.PLAIN),
    *test_calculating.each(test_calculating.ARRAYS),
    *test_calculating.NEWER,
    "[1]!NPS_BENEFIT(A1*1e5,A2:A3,,)",
    "_xludf.PENSION_IRR({-5,2,4})",
    "_xlfn.LET(_xlpm.x,T[[#This Row],[pay]],twice(_xlpm.x)+_xlfn.ANCHORARRAY('S'!$H$9))",
    "S:S!A1+#REF!+S!incomes+1e308*1e999+T[#All]+1:2+XFD1048576+F1",
    "IF(A9:A2>1.5,\"2-1-{3}\",'a-1-b'!B$2*1E+5)+T[a-1-b]+SUM($3:$1,A2:A1048576,{1,2})",
]
VALUES = [
    *("", " ", "0", "-1", "1", "2", "1e999", "nan", "٣", "²", "9" * 5000, "가", "_xD800_", '"<&'),
    *("A1", "B2:A1", "A:A", "XFE1", "A0", "B1:B3", "s", "e", "b", "str", "inlineStr", "d"),
    *("array", "shared", "dataTable", "Work", "rId1", "rId2", "/", "..", "%", "External"),
    *("workbook.xml", "worksheets/sheet1.xml", "kp_frozen_formulas", "kp_format", "Work!$A$1"),
]


def spoilt_formula(chance):
    pieces = list(map(str, formulas.tokens(chance.choice(FORMULAS))))
    for _ in range(chance.randrange(4)):
        other, place = chance.choice(FORMULAS), chance.randrange(len(pieces) + 1)
        words = [i for i, piece in enumerate(pieces) if piece[-1:].isalnum()]
        place = chance.choice(words) if words and chance.random() < 0.7 else place
        piece = chance.choice([other, other, str(chance.choice(formulas.tokens(other))), ""])
        pieces[place : place + 1] = [piece if chance.random() < 0.9 else chance.choice(VALUES)]
    return "".join(pieces)[:8192]


def spoilt_part(chance, data):
    root = etree.fromstring(data)
    for _ in range(chance.randint(1, 3)):
        element, value = chance.choice(list(root.iter("*"))), chance.choice(VALUES)
        key = chance.choice([*element.attrib, *element.attrib, "t", "ref"])
        match chance.randrange(7):
            case 0 | 1:
                element.set(key, value)
            case 2:
                element.attrib.pop(key, None)
            case 3:
                element.text = chance.choice([value, spoilt_formula(chance)])
            case 4:
                chance.choice(list(root.iter("*"))).append(copy.deepcopy(element))
            case 5 if element is not root:
                element.addnext(copy.deepcopy(element))
            case 6 if element is not root:
                element.getparent().remove(element)
    return etree.tostring(root)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fuzzing")
    with xlsxwriter.Workbook(folder / "table.xlsx") as made:
        sheet = made.add_worksheet("S")
        for row, cells in enumerate(test_calculating.DATA):
            sheet.write_row(row, 0, cells)
        sheet.add_table("J1:K4", {"name": "T", "columns": [{"header": "pay"}], "data": [[3e6]]})
        sheet.write_dynamic_array_formula("H9:H10", "=NPS_BENEFIT(J2:J3,20)", None, 1)
        sheet.write_formula("H11", "=SUM(_xlfn.ANCHORARRAY(H9),T[pay])", None, 1)
        made.define_name("incomes", "=S!$A$1:$A$5")
        made.define_name("twice", "=_xlfn.LAMBDA(_xlpm.x,2*_xlpm.x)")
    books.add_link(books.every_kind_of_call(folder / "calls.xlsx"), books.ADDIN)
    for name in ("table", "calls"):
        share(folder / f"{name}.xlsx", folder / f"{name}-sent.xlsx")
    return folder


def check_formula(data, text, is_array):
    found = formulas.tokens(text)
    assert found == tuple(formulas._scanned(text))
    assert "".join(map(str, found)) == text
    shape, digits = formulas.shape_of(text)
    for place, token in enumerate(found):
        assert token.kind != "cells" or shape.bounds(place, digits) == bounds_of(token.text)
    # No spreadsheet takes a call that follows a number or a name with nothing between.
    if all(one.kind == "other" for one, next_one in pairwise(found) if next_one.kind == "call"):
        assert needs_addin(text) == any(map(our_function, found))
        assert rebind_formula(text) == "".join(str(our_function(t) or t) for t in found)
    formulas.shifted(text, 3, 2)
    book = FileBook.from_bytes(data)
    formula = Formula(text, Area("S", 1, 5, 1 + is_array, 1), is_array)
    book.workbook.sheet("S").set_formula(formula)
    findings = recalculate(book, [formula], [], None)
    assert findings.unchecked or findings.checked or formula.area in findings.filled


@FUZZING
@given(SEEDS)
def test_any_formula_is_worked_out_or_named(folder, seed):
    chance = random.Random(seed)
    for is_array in (False, True):
        check_formula((folder / "table.xlsx").read_bytes(), spoilt_formula(chance), is_array)


@FUZZING
@given(SEEDS)
@example(seed=60810)  # leaves the note as the only sheet
def test_any_workbook_is_read_or_refused(folder, seed):
    chance = random.Random(seed)
    source = folder / f"{chance.choice(['table', 'calls'])}{chance.choice(['', '-sent'])}.xlsx"
    parts = books.parts(source)
    names = [name for name in parts if not any(w in name for w in ("theme", "style", "docProps"))]
    name = chance.choice(names + [name for name in names if "sheet" in name or "book" in name])
    parts[name] = spoilt_part(chance, parts[name])
    if chance.random() < 0.05:
        del parts[name]
    own = books.save_parts(folder / "spoilt.xlsx", parts)
    if chance.random() < 0.1:
        data = bytearray(own.read_bytes())
        data[-chance.randint(1, 1200)] = chance.randrange(256)
        own.write_bytes(data)
    job = chance.choice([share, restore, lambda path, _: verify(path).lines()])
    with contextlib.suppress(InputError):
        job(own, folder / "out.xlsx")
