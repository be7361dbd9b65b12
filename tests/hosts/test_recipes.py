"""The walk-throughs' five jobs, done in real LibreOffice by a reader of Korean."""

import shutil
from pathlib import Path

import pytest

from tests.hosts.walkthroughs import is_up_to_date, printed, type_scenario
from tests.support.libreoffice import LibreOffice
from udfs import NPS_BENEFIT
from udfs.machinery.cells import CellError
from workbook_templates import calculators
from workbook_templates.projection import layout, read_assumptions
from workbook_templates.projection.identity import reader_of
from workbook_templates.xlsx import FileBook

pytestmark = pytest.mark.slow

LAST_BAR = """
    chart = document.Sheets.getByName("Calculator").Charts[0].EmbeddedObject
    bars = chart.FirstDiagram.CoordinateSystems[0].ChartTypes[0].DataSeries[0].DataSequences[0]
    result = bars.Values.Data[-1]
"""


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("KPENSION_LANG", "ko")
        started = LibreOffice(tmp_path_factory.mktemp("profile"), addin=True)
    with started:
        yield started


def test_the_brief_and_the_jump_of_2030(office, template):
    with office.open(template) as document:
        type_scenario(
            document,
            name="15%·68",
            contribution_rate="2034:14%, 2035:15%",
            pension_age="1973:66, 1977:67, 1981:68",
        )
        for cell, typed in (("D5", 7), ("F5", None), ("H5", None)):
            document.write(f"Brief!{printed(cell)}", typed)
        document.select("Brief!D5")
        assert document.press("compare") == []
        assert document.selection() == "Brief!D5"
        assert is_up_to_date(document, "comparison")
        page = {row[0]: row[1:] for row in document.read("Brief!B8:I50")}
        base, option, change, *unused = page["기금 소진"]
        assert (option, change, set(unused)) == (int(printed("2084")), option - base, {None})
        assert "15% (2035); 수급개시연령 68세" in page["1안: 15%·68"][0]
        document.write(f"Brief!{printed('C5')}", "English")
        assert document.value("Brief!B8") == "National Pension reform options"
        assert is_up_to_date(document, "comparison")

        results = reader_of(FileBook.open(template)).locate(layout.RESULTS)
        document.select(str(results.cell(5, "benefits")))
        (said,) = document.press("explain")
        assert said.startswith("급여 지출, 2030")
        assert all(words in said for words in ("연금액 연동", "신규 수급", "사망", "2028~2029"))


def test_early_or_late(office, tmp_path):
    with office.open(shutil.copy(calculators.TEMPLATE, tmp_path)) as document:
        typed = {"F8": "1968-05-10", "F9": "여", "B21": "1995.01~2027.12", "C21": "250만원"}
        for cell, text in typed.items():
            document.write(f"Calculator!{cell}", printed(text))
        drawn = document.execute(LAST_BAR)  # before reading its cell, which would calculate it
        claims = {row[0]: row for row in document.read("Calculator!I43:N53")}
        assert claims[0][1] == 64
        assert drawn == claims[5][4]
        printed(f"{claims[0][3]:,.0f}")
        printed(f"{claims[5][5]:.1f}")


def test_five_thousand_members(office):
    members = [[1_000_000 + 1_000 * n, 10 + n % 31] for n in range(5_000)]
    with office.open() as sheet:
        sheet.write("A2:B5001", [*members[:-1], [36_000_000, 20]])
        sheet.enter(printed("C2:C5001"), printed("=NPS_BENEFIT(A2:A5001, B2:B5001)"), array=True)
        *pensions, last = (cell for (cell,) in sheet.read("C2:C5001"))
        assert pensions == NPS_BENEFIT(*map(list, zip(*members[:-1], strict=True))).tolist()
        assert isinstance(last, CellError)
        sheet.select("C5001")
        assert "연" in sheet.press("explain")[0].partition("income")[2]


def test_the_january_update(office, tmp_path):
    old = shutil.copy(Path(__file__).parents[1] / "files" / "format-1.xlsx", tmp_path / "old.xlsx")
    with office.open(old) as document:
        assert "기금 소진" in document.press("update")[0]
    with office.open(shutil.copy(tmp_path / "old-updated.xlsx", tmp_path / "new.xlsx")) as document:
        assert is_up_to_date(document, "projection")
        assert "기금 소진" in document.press("roll")[0]
    before, after = (
        read_assumptions(FileBook.open(p)) for p in (old, tmp_path / "new-rolled.xlsx")
    )
    assert after.opening_year == before.opening_year + 1
    assert after.contribution_rate == before.contribution_rate
