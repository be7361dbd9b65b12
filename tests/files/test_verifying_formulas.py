"""`verify` on people's own workbooks."""

import openpyxl
import pytest
import xlsxwriter

from tests.files import books
from tests.files.books import PENSION
from udfs import NPS_BENEFIT
from udfs.catalogue import FUNCTIONS
from udfs.machinery.evaluation import evaluate
from workbook_templates import calculators
from workbook_templates.book import Area
from workbook_templates.email import freezing, share, verify
from workbook_templates.email.calculating import batching, grid
from workbook_templates.email.mismatches import same_value
from workbook_templates.email.trust import Rerun
from workbook_templates.projection import says_the_same
from workbook_templates.xlsx import FileBook

CALL = "NPS_BENEFIT(3000000,20)"
FOLLOWS = "The results follow"


def test_every_kind_of_call_is_checked_live_and_frozen(own, sent):
    share(books.every_kind_of_call(own), sent)
    for path in (own, sent):
        assert verify(path).lines() == [f"{FOLLOWS} from the inputs: all 13 cells agree."]


@pytest.mark.parametrize("address", ["A1", "A2", "A3", "A5", "B3", "C3"])
def test_a_wrong_stored_result_is_found_wherever_it_is(kpension, own, address):
    books.every_kind_of_call(own)
    sheet = books.parts(own)["xl/worksheets/sheet2.xml"].decode()
    cell = sheet[sheet.index(f'<c r="{address}"') :].partition("</c>")[0]
    books.save_parts(
        own,
        books.parts(own)
        | {"xl/worksheets/sheet2.xml": sheet.replace(cell, cell.replace("<v>", "<v>1"))},
    )
    assert f"Work!{address} holds 1" in kpension("verify", own, status=1)


def test_a_frozen_cell_that_was_typed_over_fails(kpension, own, sent):
    share(books.every_kind_of_call(own), sent)
    said = kpension("verify", books.typed_over(sent, Area("Work", 1, 0), 9_999_999.0), status=1)
    assert "Work!A2 was overwritten" in said
    assert FOLLOWS not in said


def test_a_formula_that_an_argument_comes_from_is_checked_too(own):
    cells = {"S!A1": 2e6, "S!A2": ("=A1*2", 3e6), "S!A3": ("=NPS_BENEFIT(A2,20)", PENSION)}
    (mismatch,) = verify(books.write_book(own, cells)).mismatches
    assert (str(mismatch.cell), mismatch.rerun) == ("S!A2", 4e6)


def test_a_difference_of_large_numbers_is_allowed_their_saved_digits(own):
    cells = {"S!A1": (f"={CALL}*1e9/7", float(f"{PENSION * 1e9 / 7:.15g}"))}
    cells["S!A2"] = near = round(PENSION * 1e9 / 7) - 5
    cells["S!A3"] = ("=A1-A2", PENSION * 1e9 / 7 - near + 0.03)
    assert verify(books.write_book(own, cells)).follows
    cells["S!A3"] = ("=A1-A2", 500)
    assert not verify(books.write_book(own, cells)).follows


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        (f"={CALL}*THEIRS(1)", "does not calculate THEIRS"),
        ("=NPS_BENEFIT(B1,20)", "S!B1: kpension does not calculate RAND"),
        ("=NPS_BENEFIT([1]Data!A1,20)", "reads another workbook"),
        ('=NPS_BENEFIT("3,000"*1000,20)', "depends on the computer's language"),
        (f"={CALL}+0*SUM(SEQUENCE(9000,9000))", "too many cells"),
    ],
)
def test_what_cannot_be_checked_is_named_and_not_vouched_for(kpension, own, formula, reason):
    books.write_book(own, {"S!A1": (formula, PENSION), "S!B1": ("=3000000+0*RAND()", 3e6)})
    said = kpension("verify", own)
    assert reason in said
    assert said.startswith("Some results could NOT be checked")
    assert reason in kpension("share", own)


def test_a_frozen_formula_that_cannot_be_checked_fails_once_its_inputs_are_edited(own, sent):
    cells = {"S!A1": ("=THEIRS(NPS_BENEFIT(B1,20))", 5), "S!B1": 3e6}
    share(books.write_book(own, cells), sent)
    assert verify(sent).follows
    assert (
        "inputs of S!A1 were edited"
        in verify(books.typed_over(sent, Area("S", 0, 1), 4e6)).faults[0]
    )


def test_a_copy_without_its_note_is_not_vouched_for(own, sent):
    share(books.every_kind_of_call(own), sent)
    book = openpyxl.load_workbook(sent)
    del book["kpension note"]
    book.save(sent)
    assert "'kpension note' was deleted" in verify(sent).unchecked[0]


def test_a_workbook_without_calls_or_results_is_not_vouched_for(own):
    assert "nothing to check" in verify(books.write_book(own, {"S!A1": ("=1+1", 2)})).lines()[0]
    assert "holds no result" in verify(books.write_book(own, {"S!A1": f"={CALL}"})).unchecked[0]


def test_the_last_of_many_formulas_is_checked(own):
    incomes = [1e6 + 997 * row for row in range(2_100)]
    pensions = [*NPS_BENEFIT(incomes, 20)[:-1], 1]
    with xlsxwriter.Workbook(own) as book:
        sheet = book.add_worksheet("S")
        for row, (income, pension) in enumerate(zip(incomes, pensions, strict=True)):
            sheet.write_formula(row, 0, f"=NPS_BENEFIT({income},20)", None, pension)
    verdict = verify(own)
    assert (verdict.checked, [str(m.cell) for m in verdict.mismatches]) == (2_100, ["S!A2100"])


@pytest.mark.parametrize(
    ("stored", "fresh", "agrees"),
    [(1e11 + 500, 1e11, True), (1e11 + 5e3, 1e11, False), (2072.0, 2071.0, False)],
)
def test_a_result_near_zero_is_allowed_the_last_digits_of_its_column(own, stored, fresh, agrees):
    book, run = FileBook.open(books.write_book(own, {"S!A1": 3e15, "S!A2": stored})), Rerun()
    run.compare(book, [(Area("S", 0, 0, 2, 1), [[3e15], [fresh]])])
    assert (not run.mismatches) == agrees


def test_a_reworded_translation_is_no_wrong_result():
    assert says_the_same("Men 남자 2026", "Men 남성 2026")
    assert not says_the_same("Men 남성 2027", "Men 남성 2026")
    assert not says_the_same("2007년 안", "2007년 법")


def test_calls_made_together_give_what_each_gives_alone():
    for name in ("NPS_BENEFIT", "NPS_IRR", "GEPS_BENEFIT", "NPS_HISTORY_BENEFIT", "PENSION_IRR"):
        example = [
            grid.Array(a) if isinstance(a, list | tuple) else float(a) if type(a) is int else a
            for a in FUNCTIONS[name].example.arguments
        ]
        cases = [[a + n if type(a) is float else a for a in example] for n in (0, 1, -1e9, 2, 3)]
        calls = batching.Calls(grid.Grid(FileBook.open(calculators.TEMPLATE).workbook, None))
        keys = [calls.ask(name, case) for case in cases]
        with pytest.raises(batching.QueuedError):
            calls.result(keys[0])
        calls.answer()
        for case, key in zip(cases, keys, strict=True):
            alone = evaluate(name, [None if a is None else grid.as_table(a).rows() for a in case])
            assert same_value(calls.result(key), alone.cells[0][0], relative=1e-12)


def test_errors_stored_without_the_addin_are_cured_down_the_line(own, sent):
    cells = {
        "S!A1": ("=NPS_BENEFIT(A3,20)", "#VALUE!"),
        "S!A2": (f"={CALL}", "#NAME?"),
        "S!A3": ("=A2*4", "#NAME?"),
        "S!A4": ("=SUM(A1:A2)", "#VALUE!"),
    }
    assert not verify(books.write_book(own, cells)).follows
    (warning,) = share(own, sent).warnings
    second = NPS_BENEFIT(4 * PENSION, 20)
    assert list(books.stored(sent).values()) == [second, PENSION, 4 * PENSION, second + PENSION]
    assert "kpension calculated them" in warning
    assert verify(sent).lines()[0].startswith(FOLLOWS)


def test_a_chain_longer_than_the_stack_is_worked_out_and_a_circle_is_not(own, sent):
    cells = {f"S!A{row}": f"=A{row + 1}+1000" for row in range(1, 3001)}
    cells |= {"S!B1": "=NPS_BENEFIT(A1,20)", "S!C1": "=NPS_BENEFIT(C2,20)", "S!C2": "=C1"}
    report = share(books.write_book(own, cells), sent)
    assert [books.stored(sent)[cell] for cell in ("S!B1", "S!C1")] == [PENSION, "#N/A"]
    assert "depends on its own result" in "".join(report.done)


def test_names_tables_spills_and_lambdas_are_followed(own, sent):
    with xlsxwriter.Workbook(own) as book:
        sheet = book.add_worksheet("S")
        columns = [{"header": "pay [won]"}, {"header": "years"}]
        sheet.add_table("A1:B3", {"columns": columns, "data": [[2e6, 10], [3e6, 20]], "name": "T"})
        book.define_name("beside", "=S!$A1")
        book.define_name("yearly", "=_xlfn.LAMBDA(_xlpm.pay,12*NPS_BENEFIT(_xlpm.pay,20))")
        sheet.write_formula("C3", "=NPS_BENEFIT(T[[#This Row],[pay '[won']]],MAX(T[years]))")
        sheet.write_formula("D3", "=yearly(beside)/12")
        sheet.write_dynamic_array_formula("E2:E3", "=NPS_BENEFIT(A2:A3,INDEX(T,0,2))")
        sheet.write_formula("F3", "=_xlfn.LET(_xlpm.all,_xlfn.ANCHORARRAY(E2),MAX(_xlpm.all))")
    share(own, sent)
    assert [books.stored(sent)[f"S!{column}3"] for column in "CDEF"] == [PENSION] * 4


def test_the_calculators_workbook_verifies_whole():
    verdict = verify(calculators.TEMPLATE)
    assert verdict.lines()[0].startswith(FOLLOWS), verdict.lines()
    assert verdict.checked > 1_000


@pytest.mark.parametrize("command", ["share", "verify"])
def test_one_formula_past_the_limit_is_refused(kpension, own, command, monkeypatch):
    books.every_kind_of_call(own)
    monkeypatch.setattr(freezing, "MOST_FORMULAS", 11)
    kpension(command, own)
    monkeypatch.setattr(freezing, "MOST_FORMULAS", 10)
    assert "more than 10 formulas" in kpension(command, own, status=2)
