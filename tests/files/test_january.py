"""`update` and `roll` on a workbook of the first release that its user has made their own."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest
from openpyxl.chart import LineChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName

from kpension import bases
from kpension.law import Schedule
from kpension.projection import INPUTS, Grid, project
from kpension.projection.rolling import gaps
from tests.files import books
from workbook_templates import email, january
from workbook_templates.book import Area
from workbook_templates.january.merging import differing, merged
from workbook_templates.projection import COMPARE, SIMULATE, input_cell, read_assumptions
from workbook_templates.projection.identity import reader_of
from workbook_templates.projection.laboratory.brief_layout import CHOICES
from workbook_templates.projection.layout import BY_YEAR, RESULTS
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.addresses import absolute

pytestmark = pytest.mark.slow

FIXTURE = Path(__file__).with_name("format-1.xlsx")


@pytest.fixture(scope="module")
def used(tmp_path_factory):
    """Saved by another program, with one sheet renamed and one named as a new one of ours is."""
    old = FileBook.open(FIXTURE)
    results, years = (reader_of(old).locate(table) for table in (RESULTS, BY_YEAR))
    fund, first = results.cell(25, "fund"), results.cell(1, "fund")
    column = results.columns["members"] - results.columns["year"] + 1
    path = tmp_path_factory.mktemp("january") / "used.xlsx"
    email.restore(FIXTURE, path)
    book = openpyxl.load_workbook(path)
    mine = book.create_sheet("Basis")
    mine["A1"], mine["A2"] = 0.004, f"=Results!{fund.address}"
    mine["A3"] = f"=VLOOKUP(2050,Results!$B$8:$BR$108,{column},FALSE)"
    mine["A4"], mine["A5"] = "=my_fund*2", f"=Results!{first.address}"
    mine["A6"], mine["A7"] = '=INDIRECT("Results!C9")', "=Assumptions!L9+Member!D17"
    book.defined_names["my_fund"] = DefinedName("my_fund", attr_text=f"Results!{absolute(fund)}")
    for sheet in (mine, book["Summary"]):
        chart = LineChart()
        chart.title = f"Mine on {sheet.title}"
        chart.add_data(Reference(book["Results"], fund.column + 1, 18, fund.column + 1, 48))
        sheet.add_chart(chart, "M3")
    book["Summary"][input_cell(old, "fertility_shift").address] = "=Basis!A1*25"
    book["By year"][years.cell(2035, "inflation").address] = (
        f"={years.cell(2034, 'inflation').address}+0.01"
    )
    book["Assumptions"]["L9"] = 7
    book["Assumptions"]["L9"].font = Font(italic=True, size=14)
    book["Member"]["D8"], book["Member"]["D12"], book["Member"]["D13"] = 25, "2007", 0.11
    book["Solve"]["L2"].comment = Comment("Ask the director", "Kim")
    for area, block in SIMULATE.setting_blocks(old, {"paths": 100}):
        book[area.sheet][area.address] = block[0][0]
    book.save(path)
    return path


@pytest.fixture(scope="module")
def updated(used):
    return january.update(used, used.with_name("updated.xlsx"))


@pytest.fixture(scope="module")
def rolled(updated):
    book = FileBook.open(updated.target)
    book.write(Area("Brief", 4, 2), [["English"]])
    book.write(reader_of(book).locate(CHOICES).cell(1, "first"), [[4.0]])
    book.save_copy(chosen := updated.target.with_name("chosen.xlsx"))
    return january.roll(chosen, updated.target.with_name("rolled.xlsx"))


def test_update_keeps_the_users_inputs_on_the_new_edition(updated):
    book, basis = FileBook.open(updated.target), bases.load()
    a = read_assumptions(book)
    own = {"contribution_rate", "horizon", "fertility_shift", "fund_return", "inflation"}
    assert set(differing(basis, a)) == own
    assert a.contribution_rate == Schedule.parse("2027:10%,2030:14%")
    assert (a.fertility_shift, a.inflation[9]) == pytest.approx((0.1, basis.inflation[8] + 0.01))
    assert COMPARE.settings(FileBook.open(FIXTURE)).items() <= COMPARE.settings(book).items()
    assert SIMULATE.settings(book)["paths"] == 100
    warnings = [line for line in updated.lines() if line.startswith("Warning")]
    # The Member sheet no longer has a law of its own.
    named = ["Member (kept 보존)!D12.", "Basis!A6."]
    assert [line.rpartition(": ")[2] for line in warnings] == named


def test_the_last_sheet_lists_the_changes_under_their_labels(updated):
    sheet = openpyxl.load_workbook(updated.target, read_only=True).worksheets[-1]
    rows = {row[0]: row[1:] for row in sheet.values if row}
    runs = updated.comparison.before, updated.comparison.after
    years = (str(run.summary["deficit_year"]) for run in runs)
    assert rows["First deficit"][:3] == ("수지적자 전환", *years)
    cap = INPUTS["pension_cap"]
    assert rows[cap.label][:3] == (cap.label_ko, "pension_cap", "no -> yes")


@pytest.mark.parametrize("job", ["updated", "rolled"])
def test_the_copy_is_sound_and_references_point_at_the_same_figures(job, request):
    path = request.getfixturevalue(job).target
    book, now = FileBook.open(path), request.getfixturevalue("updated").comparison.after
    assert book.read(book.names()["kp_status_projection"])[0][0].startswith("OK")

    def mine(row):
        return book.workbook.sheet("Basis").value(row - 1, 0)

    fund = now.value("fund", 2050)
    expected = [fund, now.value("members", 2050), 2 * fund, now.value("fund", 2026)]
    assert [mine(row) for row in (2, 3, 4, 5)] == pytest.approx(expected)
    assert mine(7) == pytest.approx(7 + book.workbook.sheet("Member").value(16, 3))
    assert book.workbook.sheet("Member").value(7, 3) == 25
    assert book.read(book.names()["kp_member_contribution_rate"]) == [[0.11]]


def test_an_independent_reader_finds_all_that_was_the_users(rolled):
    book, ours = openpyxl.load_workbook(rolled.target), FileBook.open(rolled.target)
    assert book["Summary"][input_cell(ours, "fertility_shift").address].value == "=Basis!A1*25"
    years = reader_of(ours).locate(BY_YEAR)
    formula = book["By year"][years.cell(2035, "inflation").address].value
    assert formula == f"={years.cell(2034, 'inflation').address}+0.01"
    (note,) = (cell for cell in book["Assumptions"]["L"] if cell.value)
    assert (note.value, note.font.i, note.font.sz) == (7, True, 14)
    assert book["Solve (kept 보존)"]["L2"].comment.text == "Ask the director"
    results = reader_of(ours).locate(RESULTS)
    for sheet, count in (("Basis", 1), ("Summary", 2)):
        assert len(book[sheet]._charts) == count
        (mine,) = (chart for chart in book[sheet]._charts if isinstance(chart, LineChart))
        source = mine.series[0].val.numRef.f.replace("$", "")
        assert source.endswith(
            f"!{results.cell(10, 'fund').address}:{results.cell(40, 'fund').address}"
        )
    log = b"".join(books.parts(rolled.target).values()).decode(errors="ignore")
    assert "the opening year is now 2026" in log
    assert "기준연도는 2026년" in log


def test_a_roll_with_nothing_typed_keeps_the_projection(updated, rolled):
    book = FileBook.open(rolled.target)
    after = project(read_assumptions(book))
    assert email.verify(rolled.target).follows
    assert book.read(Area("Brief", 4, 2)) == [["English"]]
    assert reader_of(book).locate(CHOICES).value(1, "first") == 4
    assert after.years[0] == 2027
    assert gaps(updated.comparison.after, after) == []
    assert "Every series is the same as before, from 2027." in rolled.lines()


def test_changes_follow_the_calendar_to_another_basis_or_are_named():
    plain, new = bases.load("fifth-2023"), bases.load()
    mortality = plain.mortality.values.copy()
    mortality[-1, 0, 70] *= 2
    own = plain.changed(
        opening_fund=900e12,
        fund_return="2024:9%,2027:8%",
        price_year=2024,
        mortality=Grid(plain.mortality.years, mortality),
    )
    result, kept, lost = merged(plain, own, new, lambda _: np.array(False))
    assert set(kept) == {"fund_return", "mortality"}
    assert set(lost) == {"opening_fund", "fund_return", "price_year"}
    assert result.fund_return[:2].tolist() == [0.09, 0.08]
    assert result.opening_fund == new.opening_fund


def test_bad_requests_are_refused_before_any_work(kpension, template, tmp_path):
    out = tmp_path / "out.xlsx"
    assert "never changed" in kpension("update", template, "--out", template, status=2)
    assert "fifth-2023" in kpension("update", template, "--basis", "x", "--out", out, status=2)
    assert "1458조" in kpension(
        "roll", template, "--set", "opening_fund=1458", "--out", out, status=2
    )
    other = books.write_book(tmp_path / "other.xlsx", {"A!A1": 1})
    assert "not a kpension projection workbook" in kpension("roll", other, status=2)
    assert not out.exists()
