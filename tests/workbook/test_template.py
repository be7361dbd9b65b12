import io
import math
import re
import zipfile

import openpyxl
import pytest

from kpension import bases
from kpension.projection import HEADLINES, INPUTS, SERIES, project
from tests.support.tables import cell, column, named
from workbook_templates.email.mismatches import same_value
from workbook_templates.projection import layout, read_assumptions
from workbook_templates.projection.analyses import ANALYSES, RECORD
from workbook_templates.projection.drawing import draw
from workbook_templates.projection.manual import PAGE, with_keys
from workbook_templates.projection.template import SHIPPED, build, shipped
from workbook_templates.xlsx import UNCALCULATED, FileBook

REBUILD = "run `python -m workbook_templates.projection`"


def without_values(data):
    """Every part of a workbook but its numbers, which differ in the last bit between machines."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = (name for name in package.namelist() if not name.startswith("docProps"))
        stamps = rb"\d{4}-\d\d-\d\d \d\d:\d\d [+-]\d{4}"
        numbers = rb"<(c:)?v>[^<]*<|<t>[-+.e\d ]{256,}<|"
        return {n: re.sub(numbers + stamps, b"", package.read(n)) for n in parts}


def same(old, new):
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-6)
    if isinstance(old, str) and isinstance(new, str) and old != new:
        return same_value(old, new, 1e-6)  # a figure by age is a text of numbers
    return old == new != UNCALCULATED


def test_the_committed_workbook_is_what_the_code_builds(book):
    data = build(bases.DEFAULT)
    built, parts, shipped = (
        FileBook.from_bytes(data),
        without_values(data),
        without_values(SHIPPED.read_bytes()),
    )
    assert [name for name in {*parts, *shipped} if parts.get(name) != shipped.get(name)] == [], (
        REBUILD
    )
    times = {built.read(cell(built, RECORD, "time", each.key))[0][0] for each in ANALYSES}
    for name in book.workbook.worksheets():
        old, new = book.workbook.sheet(name), built.workbook.sheet(name)
        places = [place for place in new.filled() if new.value(*place) not in times]
        differing = [p for p in places if not same(old.value(*p), new.value(*p))]
        assert (name, differing[:5]) == (name, []), REBUILD


def test_the_manual_lists_todays_keys():
    page = PAGE.read_text(encoding="utf-8")
    assert page == with_keys(page), REBUILD
    assert all(f"`{key}`" in page for key in (*INPUTS, *SERIES, *HEADLINES))


def test_an_independent_reader_finds_a_summary_with_results_and_native_charts():
    workbook = openpyxl.load_workbook(SHIPPED, data_only=True)
    assert workbook.active.title == "Summary"
    shown = {cell.value for row in workbook.active.iter_rows() for cell in row}
    assert project(bases.load()).summary["depletion_year"] in shown
    assert len(workbook["Summary"]._charts) == 1
    assert len(workbook["Charts"]._charts) == 6
    assert workbook["Assumptions"].data_validations.count >= len(layout.SINGLE_KEYS) - 8


@pytest.mark.parametrize("basis", bases.NAMES)
def test_the_cells_drawn_for_a_basis_read_back_as_that_basis(basis):
    book = FileBook.from_bytes(draw(bases.load(basis)))
    assert read_assumptions(book).differences(bases.load(basis)) == []


@pytest.mark.parametrize("basis", sorted(set(bases.NAMES) - {bases.DEFAULT}))
def test_new_has_everything_run_on_another_basis(kpension, basis):
    assert shipped(basis).exists(), "run `python -m workbook_templates.projection --all`"
    assert kpension("new", "book.xlsx", "--basis", basis).exit_code == 0
    book = FileBook.open("book.xlsx")
    assert column(book, layout.RESULTS, "fund") == pytest.approx(
        list(project(bases.load(basis))["fund"])
    )
    assert all(named(book, analysis.status_name).startswith("OK") for analysis in ANALYSES)
