"""A green band vouches for every figure, whatever was done to the workbook in LibreOffice.

KPENSION_SEQUENCES=40 runs that many long random sequences, in place of one short one.
"""

import os
import shutil

import pytest

from tests.support import libreoffice
from tests.support.tables import cell
from tests.workbook.user import STUDIES, Live, User, type_in, undo, wrong_cells
from workbook_templates.book import Area
from workbook_templates.projection import layout, run_projection
from workbook_templates.projection.freshness import CHECKS
from workbook_templates.projection.laboratory import layout as laboratory
from workbook_templates.projection.template import SHIPPED

pytestmark = pytest.mark.slow

SEQUENCES = int(os.environ.get("KPENSION_SEQUENCES", 0))
BAND = "kp_status_projection"
PLOTTED = """
    chart = document.Sheets.getByName("Summary").Charts.getByIndex(0).EmbeddedObject
    series = chart.FirstDiagram.CoordinateSystems[0].ChartTypes[0].DataSeries
    lines = [each.DataSequences[0] for each in series]
    result = [(line.Label.Data[0], line.Values.Data[30]) for line in lines]
"""


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    copy = shutil.copyfile(SHIPPED, tmp_path_factory.mktemp("green") / "book.xlsx")
    with libreoffice.shared(addin=True).open(copy) as document:
        yield document


@pytest.fixture
def document(opened):
    """The one open workbook; each test's steps are undone after it."""
    yield opened
    opened.execute("while document.UndoManager.isUndoPossible(): document.UndoManager.undo()")
    assert opened.value(BAND).startswith("OK")


@pytest.fixture
def spare(tmp_path):
    """A workbook to throw away: undoing many deleted sheets and runs at once can crash Calc."""
    copy = shutil.copyfile(SHIPPED, tmp_path / "book.xlsx")
    with libreoffice.shared(addin=True).open(copy) as document:
        yield document


@pytest.mark.parametrize("seed", range(SEQUENCES) if SEQUENCES else [3])
def test_random_sequences_of_what_users_do(seed, book, tmp_path):
    studies = STUDIES if SEQUENCES else {"simulate": STUDIES["simulate"]}
    user = User(shutil.copyfile(SHIPPED, tmp_path / "book.xlsx"), seed, studies)
    try:
        type_in(user.document, cell(book, layout.LEVERS, "fund_return_shift"), 0.01)
        user.run()
        user.check()
        assert user.greens
        for _ in range(25 if SEQUENCES else 5):
            user.step()
            user.check()
    finally:
        user.document.close()
    print(f"{len(user.done)} steps, {user.greens} of them green")


def test_undo_takes_back_a_whole_run_and_redo_brings_it_again(document, book):
    before = document.read("kp_results")
    type_in(document, cell(book, layout.LEVERS, "contribution_rate"), "2034:14%, 2035:15%")
    type_in(document, cell(book, layout.SINGLES, "horizon"), 80)
    assert document.press("run_projection") == []
    undo(document)
    assert document.read("kp_results") == before
    assert document.value(BAND).startswith("Inputs have changed")
    undo(document, "redo")
    assert document.value(BAND).startswith("OK")
    assert not wrong_cells(Live(document), run_projection(Live(document)).figures)


def test_a_check_still_works_when_calc_has_saved_it_as_a_plain_formula(spare, tmp_path):
    spare.execute('document.Sheets.getByName("Fertility").Rows.removeByIndex(34, 1)')
    undo(spare)
    with spare.office.open(spare.save(tmp_path / "saved.xlsx")) as document:
        document.recalculate()
        assert document.value(BAND).startswith("OK")
        document.write("Fertility!D40", 0.01)
        assert document.value(BAND).startswith("Inputs have changed")


def test_any_result_that_is_typed_over_turns_the_band_red(document, book):
    depletion = cell(book, layout.HEADLINE_YEARS, 1, "depletion_year")
    fund = cell(book, layout.RESULTS, 20, "fund")
    compared = cell(book, laboratory.SCENARIO_RESULTS, 90, "payg_rate")
    slips = [
        (depletion, 2064, "Run projection"),
        (depletion, f"{document.value(depletion):.0f}", "Run projection"),
        (fund, document.value(fund) * (1 + 1e-9), "Run projection"),
        (fund, None, "Run projection"),
        (cell(book, layout.RESULTS, 100, "fund"), 0, "Run projection"),
        (cell(book, layout.FUND_PATH, 9, "fund"), 0, "Run projection"),
        (compared, document.value(compared) * (1 + 1e-9), "Compare scenarios"),
        (cell(book, laboratory.SCENARIO_RESULTS, 90, "scenario"), "Base", "Compare scenarios"),
        (cell(book, laboratory.SOLUTIONS, 1, "value"), 0.13, "Solve"),
        (Area("Member", 16, 3), 9_999_999, "Member sheet"),
        (cell(book, CHECKS, "assumptions.kp_levers", "changed"), None, "A check was typed over"),
    ]
    for place, typed, said in slips:
        type_in(document, place, typed)
        assert said in document.value(BAND), place
        undo(document)
        assert document.value(BAND).startswith("OK"), place


def test_a_deleted_sheet_is_never_mistaken_for_the_next(spare, book):
    document = spare
    for sheet in ("Official", "Who gains"):
        document.execute("document.Sheets.removeByName(sheet)", sheet=sheet)
    assert document.press("run_projection") == []
    assert document.press("compare") == [
        "The Who gains sheet is missing, so its results were left out."
    ]
    assert document.value(BAND).startswith("OK")
    document.execute("document.Sheets.removeByName('Migration')")
    assert "The Migration sheet is missing" in document.press("run_projection")[0]
    assert not document.value(BAND).startswith("OK")
    undo(document)
    assert document.value(BAND).startswith("OK")
    type_in(document, cell(book, layout.GRIDS["migration"], ("male", 30), 2025), 1)
    assert document.value(BAND).startswith("Inputs have changed")


def test_a_year_beyond_a_table_that_lost_its_spare_columns_is_named(document, book):
    area = book.names()["kp_population"]
    remove = "document.Sheets.getByName('Population').Columns.removeByIndex(first, count)"
    document.execute(remove, first=area.column + 3, count=area.width - 3)
    type_in(document, area.cell(0, 3), 2040)
    assert document.value(BAND).startswith("Inputs have changed")
    (message,) = document.press("run_projection")
    assert f"{area.cell(0, 3)} (population): lies outside its table" in message


def test_an_input_that_was_changed_is_marked_as_the_users_own(document, book):
    def own():
        return [row[0] for row in document.read("kp_own_inputs")[1:-1] if row[-1]]

    fund = cell(book, layout.SINGLES, "opening_fund")
    status, source = fund.cell(0, 2), fund.cell(0, 3)
    assert document.value(status).startswith("published")
    type_in(document, fund, 1.6e15)
    type_in(document, cell(book, layout.BY_YEAR, 2090, "inflation"), 0.0201)
    type_in(document, cell(book, layout.GRIDS["migration"], ("female", 99), 2025), 1)
    document.insert_rows("By age", 30)
    assert own() == ["opening_fund", "inflation", "migration"]
    assert document.value(status).startswith("yours")
    assert "Service" not in document.value(source)
    assert document.value("Summary!J1").startswith("No longer the plain basis")


def test_the_chart_follows_a_run_after_sheets_come_and_go(spare, book):
    document = spare
    names = [name for name, _ in document.execute(PLOTTED)]
    for call, shift in (("removeByName('Charts')", -0.02), ("insertNewByName('Mine', 0)", 0.01)):
        document.execute(f"document.Sheets.{call}")
        type_in(document, cell(book, layout.LEVERS, "fund_return_shift"), shift)
        assert document.press("run_projection") == []
        cells = (cell(book, layout.FUND_PATH, 31, key) for key in ("fund", "fund_constant"))
        expected = zip(names, map(document.value, cells), strict=True)
        assert document.execute(PLOTTED) == list(map(list, expected))
