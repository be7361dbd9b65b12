import openpyxl
import pytest
import xlsxwriter

from kpension import InputError, __version__
from tests.files import books
from tests.files.books import PENSION
from workbook_templates.book import Area
from workbook_templates.email import note, rebind_formula, restore, share

CALL = "NPS_BENEFIT(3000000,20)"
OTHER_BOOK = '<sheetNames><sheetName val="Data"/></sheetNames>'
LISTINGS = {"[Content_Types].xml", "xl/_rels/workbook.xml.rels", "xl/workbook.xml"}


def everything_in(path):
    return "".join(name + data.decode() for name, data in books.parts(path).items())


def test_only_calls_become_values_and_every_number_stays(own, sent):
    report = share(books.every_kind_of_call(own), sent)
    assert books.formulas(sent) == {"Work!A3": "=A1+1", "Work!A4": '="NPS_BENEFIT(1,2) is "&"text"'}
    assert books.stored(sent) == books.stored(own)
    assert "NPS_BENEFIT" not in "".join(books.names(sent).values())
    assert report.warnings == ()
    assert "Froze 11 formulas" in report.lines()[1]


def test_other_parts_stay_byte_for_byte(own, sent):
    share(books.every_kind_of_call(own), sent)
    sheets = {f"xl/worksheets/sheet{number}.xml" for number in (2, 3, 4)}
    assert books.changed_parts(own, sent) == LISTINGS | sheets | {"xl/styles.xml"}


def test_a_visible_note_says_what_was_frozen_and_by_which_version(own, sent):
    share(books.every_kind_of_call(own), sent)
    sheet = openpyxl.load_workbook(sent)["kpension note"]
    rows = dict(sheet.iter_rows(max_col=2, values_only=True))
    assert sheet.sheet_state == "visible"
    assert any(f"kpension {__version__} froze 11 formulas" in str(line) for line in rows)
    assert rows["Work!B1:B3"] == "NPS_BENEFIT(G1:G3,H1)"


def test_restoring_gives_back_the_formulas_names_and_values(own, sent, back):
    share(books.every_kind_of_call(own), sent)
    report = restore(sent, back)
    copied = {"Work!C2": "=NPS_BENEFIT(G2,$H$1)", "Work!C3": "=NPS_BENEFIT(G3,$H$1)"}
    assert books.formulas(back) == books.formulas(own) | copied
    assert books.names(back) == books.names(own)
    assert books.stored(back) == books.stored(own)
    assert books.parts(back).keys() == books.parts(own).keys()
    assert report.lines()[1:] == ["Restored 11 formulas."]


def test_restoring_after_a_save_by_openpyxl(own, sent, back):
    share(books.every_kind_of_call(own), sent)
    openpyxl.load_workbook(sent).save(sent)
    assert restore(sent, back).warnings == ()
    assert books.formulas(back)["Work!B1"] == "B1:B3=NPS_BENEFIT(G1:G3,H1)"


def test_an_overwritten_cell_is_reported_and_kept(own, sent, back):
    share(books.every_kind_of_call(own), sent)
    books.typed_over(sent, Area("Work", 0, 0), PENSION + 0.01)
    books.typed_over(sent, Area("Work", 2, 1), None)
    first, second = restore(sent, back).warnings
    assert first.startswith(f"Work!A1 was overwritten (from {PENSION:,.0f} to {PENSION:,.0f}.01)")
    assert "with the rest of B1:B3. The formula was =NPS_BENEFIT(G1:G3,H1)" in second
    assert books.stored(back)["Work!A1"] == PENSION + 0.01
    assert not {"Work!A1", "Work!B1"} & books.formulas(back).keys()
    assert "Work!A2" in books.formulas(back)


def test_a_frozen_value_whose_input_was_edited_is_not_kept_as_a_result(own, sent, back):
    share(books.every_kind_of_call(own), sent)
    books.typed_over(sent, Area("Kim's data", 0, 1), 30.0)
    assert "afresh on opening: Work!A1." in restore(sent, back).lines()[2]
    assert books.stored(own).keys() - books.stored(back).keys() == {"Work!A1", "Work!A3"}


def test_an_edited_record_is_not_turned_into_a_formula(own, sent, back):
    share(books.write_book(own, {"S!A1": (f"={CALL}", PENSION)}), sent)
    books.patch(sent, "xl/worksheets/sheet2.xml", '(?<="formula":")NPS_BENEFIT', "WEBSERVICE")
    assert "the record of S!A1 was edited" in restore(sent, back).warnings[0]
    assert books.formulas(back) == {}


def test_a_note_of_a_newer_format_is_refused(own, sent, back, monkeypatch):
    with monkeypatch.context() as newer:
        newer.setattr(note, "NOTE_FORMAT", 2)
        share(books.every_kind_of_call(own), sent)
    with pytest.raises(InputError, match="prepared by a newer kpension"):
        restore(sent, back)


def test_sharing_a_shared_copy_keeps_one_note_with_every_formula(own, sent, back, tmp_path):
    share(books.every_kind_of_call(own), tmp_path / "first.xlsx")
    share(tmp_path / "first.xlsx", sent)
    added = ["kpension note", "kpension inputs"]
    assert openpyxl.load_workbook(sent).sheetnames == ["Kim's data", "Work", *added]
    assert restore(sent, back).done == ("Restored 11 formulas.",)


def test_a_large_array_and_many_references_are_kept_whole(own, sent, back):
    many = "+".join(f"A{row}" for row in range(1, 101))
    with xlsxwriter.Workbook(own) as book:
        sheet = book.add_worksheet("S")
        sheet.write_array_formula("B1:B5000", f"=NPS_BENEFIT(A1:A5000,{many})/7", None, 0.5)
        sheet.write_column("B2", [row / 7 for row in range(1, 5000)])
    share(own, sent)
    assert restore(sent, back).warnings == ()
    assert books.formulas(back) == books.formulas(own)


def test_a_spill_and_the_formulas_that_refer_to_it(own, sent, back):
    with xlsxwriter.Workbook(own) as book:
        sheet = book.add_worksheet("S")
        sheet.write_column("A1", [3e6, 3e6])
        sheet.write_dynamic_array_formula("B1:B2", "=NPS_BENEFIT(A1:A2,20)", None, PENSION)
        sheet.write("B2", PENSION)
        sheet.write_formula("C1", "=SUM(_xlfn.ANCHORARRAY(B1))", None, 2 * PENSION)
        book.define_name("all", "=_xlfn.ANCHORARRAY(S!$B$1)")
    share(own, sent)
    assert list(books.formulas(sent)) == ["S!C1"]
    assert books.formulas(sent)["S!C1"].endswith('=SUM(IF(1,B1:B2,"kpension spill"))')
    openpyxl.load_workbook(sent).save(sent)
    restore(sent, back)
    assert books.formulas(back) == books.formulas(own)
    assert books.names(back) == books.names(own)
    assert b'<c r="B1" cm="1">' in books.parts(back)["xl/worksheets/sheet1.xml"]
    theirs = books.parts(own)["xl/metadata.xml"].splitlines()  # on Windows, with its line ends
    assert books.parts(back)["xl/metadata1.xml"].splitlines() == theirs


def test_table_columns_rules_and_charted_names_lose_their_calls_and_regain_them(own, sent, back):
    with xlsxwriter.Workbook(own) as book:
        sheet = book.add_worksheet("S")
        columns = [{"header": "pay"}, {"header": "pension", "formula": "=NPS_BENEFIT([@pay],20)"}]
        sheet.add_table("A1:B2", {"columns": columns, "data": [[3e6]]})
        sheet.write_formula("B2", "=NPS_BENEFIT(Table1[[#This Row],[pay]],20)", None, PENSION)
        sheet.conditional_format("A2", {"type": "formula", "criteria": "=NPS_BENEFIT(A2,20)>1"})
        book.define_name("S!curve", "=NPS_BENEFIT(S!$A$2,{10;20})")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=S!curve", "values_data": [1.5, 2.5]})
        sheet.insert_chart("D1", chart)
    share(own, sent)
    calling = {name for name, data in books.parts(sent).items() if b"NPS_BENEFIT(" in data}
    assert {name for name in calling if name.startswith("xl/")} == {"xl/worksheets/sheet2.xml"}
    assert b"IF(1,{1.5;2.5}," in books.parts(sent)["xl/workbook.xml"]
    assert restore(sent, back).warnings == ()
    assert books.parts(back)["xl/tables/table1.xml"].count(b"NPS_BENEFIT(") == 1
    assert everything_in(back).count("NPS_BENEFIT(") == everything_in(own).count("NPS_BENEFIT(")


def test_a_sheets_own_name_hides_the_workbooks(own, sent):
    cells = {"A!A1": ("=amount", PENSION), "B!A1": ("=amount", 1)}
    share(books.write_book(own, cells, {"amount": f"={CALL}", "B!amount": "=1"}), sent)
    assert books.formulas(sent) == {"B!A1": "=amount"}


@pytest.mark.parametrize(
    ("formula", "result", "warning", "value"),
    [
        (f"={CALL}", 0, "never calculated, so kpension calculated them", PENSION),
        (f"={CALL}", "#NAME?", "never calculated, so kpension calculated them", PENSION),
        (f"=RAND()*{CALL}", "#NAME?", "never calculated, so the copy shows #N/A: S!A1", "#N/A"),
        ("=1+2*-NPS_BENEFIT((B1-0)*100%,40/2,,)", "", "so kpension calculated", 1 - 2 * PENSION),
        (f"=ROUND({CALL},0)^2", "#VALUE!", "so kpension calculated them", PENSION**2),
        ("=NPS_BENEFIT(B1,20)", 123, "stale, as their inputs now give other values: S!A1", 123),
    ],
)
def test_doubtful_results_are_warned_of(own, sent, formula, result, warning, value):
    report = share(books.write_book(own, {"S!A1": (formula, result), "S!B1": 3e6}), sent)
    assert warning in report.warnings[0]
    assert books.stored(sent)["S!A1"] == value
    assert warning in everything_in(sent)


def test_manual_calculation_and_the_users_uncalculated_formulas_are_warned_of(own, sent):
    book = openpyxl.Workbook()
    book.active["A1"], book.calculation.calcMode = "=1+1", "manual"
    book.save(own)
    manual, uncalculated = share(own, sent).warnings
    assert "set to manual" in manual
    assert "never calculated: Sheet!A1" in uncalculated


def linked(path):
    cells = {"S!A1": (f"=[1]!{CALL}+0*[2]Data!B2", PENSION), "S!A2": ("='[2]Data'!A1&\"[2]\"", "x")}
    books.write_book(path, cells, {"outside": "=[2]Data!$A$1"})
    books.add_link(path, books.ADDIN)
    return books.add_link(path, r"file:///C:\Users\김연금\Documents\wages.xlsx", OTHER_BOOK)


def test_the_copy_has_no_link_to_the_addin_no_folder_and_no_prompt(own, sent, back):
    report = share(linked(own), sent)
    assert not any(trace in everything_in(sent) for trace in ("김연금", "Users", "xlam"))
    assert books.formulas(sent) == {"S!A2": "='[1]Data'!A1&\"[2]\""}
    assert 'updateLinks="never"' in everything_in(sent)
    assert "linked to wages.xlsx" in report.warnings[0]
    restore(sent, back)
    assert books.formulas(back)["S!A1"] == f"={CALL}+0*[1]Data!B2"
    assert "updateLinks" not in everything_in(back)


def test_an_unprepared_workbook_is_rebound_and_its_other_link_left_alone(own, back):
    assert restore(linked(own), back).done == ("Rebound 1 formula to this computer's add-in.",)
    assert books.formulas(back)["S!A1"] == f"={CALL}+0*[1]Data!B2"
    assert books.names(back) == {"outside": "[1]Data!$A$1"}
    (link,) = openpyxl.load_workbook(back)._external_links
    assert link.file_link.Target == r"file:///C:\Users\김연금\Documents\wages.xlsx"
    assert "xlam" not in everything_in(back)


def test_a_workbook_with_nothing_to_restore_is_copied_as_it_is(own, back):
    books.write_book(own, {"S!A1": ("=[1]!THEIRS(1)", 1), "S!A2": (f"={CALL}", PENSION)})
    books.add_link(own, "file:///C:/theirs.xlam")
    assert "No formula was frozen" in restore(own, back).lines()[1]
    assert books.changed_parts(own, back) == set()


@pytest.mark.parametrize(
    "prefix",
    [
        "[1]!",
        "_xludf.",
        "[12]!_xludf.",
        "kpension.xlam!",
        r"'C:\Users\O''Kim (2)\AddIns\kpension.xlam'!",
        r"C:\AddIns\kpension.xlam!",
        "'https://example.org/AddIns/kpension.xlam'!",
    ],
)
def test_rebinding_strips_what_stands_before_our_functions_only(prefix):
    rest = f'+{prefix}THEIRS()+{prefix}MY_NPS_BENEFIT()&"{prefix}NPS_BENEFIT("'
    assert (
        rebind_formula(f"=SUM({prefix}nps_benefit(A1,2)){rest}") == f"=SUM(NPS_BENEFIT(A1,2)){rest}"
    )


def test_macros_and_folders_are_removed_or_pointed_out(tmp_path, sent):
    own, project = tmp_path / "own.xlsm", tmp_path / "vbaProject.bin"
    project.write_bytes(b"macros")
    with xlsxwriter.Workbook(own) as book:
        book.add_vba_project(str(project))
        book.set_properties({"hyperlink_base": r"D:\private"})
        sheet = book.add_worksheet("S")
        sheet.write_url("A1", r"external:D:\private\memo.docx", string="memo")
        sheet.write_url("A2", "https://example.org/tables/wages")
        sheet.write("A3", r"see E:\typed\here")
    report = share(own, sent)
    assert not any(word in everything_in(sent) for word in ("vba", "macroEnabled", "private"))
    assert 'Target="https://example.org/tables/wages"' in everything_in(sent)
    assert "looks like a folder remains in xl/sharedStrings.xml" in report.warnings[0]
    with pytest.raises(InputError, match=r"ending \.xlsx"):
        share(own, tmp_path / "copy.xlsm")
    with pytest.raises(InputError, match=r"end it with \.xlsm"):
        restore(own, tmp_path / "copy.xlsx")
