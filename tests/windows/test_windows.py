"""The Windows side, for real under Wine: all but Excel, whose place its model takes.

The tests share one Windows, which takes minutes to make, so they are in one file, and in order.
"""

import json
import os
import pickle
import re
import shutil
import subprocess
import sys

import pytest

from addin.actions import self_test
from addin.buttons import BUTTONS
from addin.excel.values import as_result, from_excel
from kpension import bases
from kpension.projection import project
from tests.hosts.examples import check_every_example
from tests.support.excel_model import ExcelModel
from tests.windows import wine
from tests.windows.inside.identity import INTERFACE, LIBRARY
from tests.windows.odd_values import ODD_VALUES
from tests.windows.real_dll import RealDll
from udfs import NPS_BENEFIT
from udfs.catalogue import FUNCTIONS
from workbook_templates import projection
from workbook_templates.xlsx import FileBook

pytestmark = [pytest.mark.slow] if wine.is_available() else []

REFORM = "2027:0.12,2030:0.15"
CALL, PENSION = "NPS_BENEFIT(3000000,20)", NPS_BENEFIT(3e6, 20)
IMPORTED = [[2020, 3e6, 12]]
FOLDERS = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Explorer\User Shell Folders"
SECURITY = r"HKCU\Software\Policies\Microsoft\Office\16.0\Excel\Security"


@pytest.fixture(scope="module")
def windows():
    if not wine.is_available():
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("Wine is not installed (on Debian: wine, wine64 and locales)")
    with wine.installed() as started:
        yield started


@pytest.fixture(scope="module")
def documents(windows):
    """Documents, moved as OneDrive moves it."""
    path = windows.home / "OneDrive" / "문서"
    path.mkdir(parents=True)
    windows.run("reg", "add", FOLDERS, "/v", "Personal", "/d", windows.windows_path(path), "/f")
    yield path
    shutil.rmtree(path.parent)


@pytest.fixture(scope="module")
def dll(windows):
    leave_a_stale_cache(windows)
    with RealDll(windows) as process:
        assert process.ask("code_page") == 949
        yield process


@pytest.fixture(scope="module")
def excel(dll):
    """One session of Excel. Each test opens its own workbook in it."""
    return ExcelModel(dll=dll)


@pytest.fixture
def folder(windows, request):
    path = windows.home / f"연금 자료 {abs(hash(request.node.name))}"
    path.mkdir()
    yield path
    shutil.rmtree(path, ignore_errors=True)


@pytest.fixture
def blank(excel):
    excel.do("Workbooks.Add")
    yield excel
    excel.do("Do While Workbooks.Count > 1\nWorkbooks(2).Close False\nLoop")


@pytest.fixture
def history(folder):
    path = folder / "가입 이력.csv"
    path.write_text("연도,소득,개월\n2020,3000000,12\n", encoding="cp949")
    return path


def leave_a_stale_cache(windows):
    """As another program's pywin32 does once Windows has cleaned TEMP: it broke every button."""
    cache = windows.home / "Temp/gen_py" / wine.PYTHON
    (cache / f"{LIBRARY}x0x0x0/__pycache__").mkdir(parents=True, exist_ok=True)
    known = {f"{{{INTERFACE}}}": (f"{{{LIBRARY}}}", 0, 0, 0)}
    (cache / "dicts.dat").write_bytes(pickle.dumps(1) + pickle.dumps(known))


def on_linux(*arguments):
    command = [sys.executable, "-m", "addin", *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_install_cmd_installs_for_a_korean_user_and_doctor_reaches_the_dll(windows):
    printed = windows.record.read_text(encoding="utf-8")
    assert windows.windows_path(windows.addin) in printed
    assert [line.split()[0] for line in printed.splitlines() if "DLL" in line] == ["ok"]
    assert str(windows.scripts.relative_to(windows.drive)).isascii()


def test_the_commands_take_names_as_typed_and_their_results_verify_on_linux(windows, folder):
    for neighbour in ("추계1.xlsx", "결과1.xlsx"):
        (folder / neighbour).write_text("the user's own")
    windows.kpension("new", "추계[1].xlsx", cwd=folder)
    run = ("run", "추계[1].xlsx", "--set", f"contribution_rate={REFORM}", "--out", "결과[1].xlsx")
    printed = json.loads(windows.kpension(*run, "--json", cwd=folder).splitlines()[0])
    known = project(bases.load("current").changed(contribution_rate=REFORM))["fund"]
    assert [year["fund"] for year in printed["years"]] == pytest.approx(known, rel=1e-10)
    windows.kpension("share", "결과[1].xlsx", "--out", "메일.xlsx", cwd=folder)
    windows.kpension("restore", "메일.xlsx", "--out", "복원.xlsx", cwd=folder)
    on_linux("verify", folder / "복원.xlsx")
    assert {path.read_text() for path in folder.glob("??1.xlsx")} == {"the user's own"}


def test_bad_input_is_told_in_korean(windows, folder):
    printed = windows.kpension("run", "없는 파일.xlsx", cwd=folder, status=2)
    assert "오류: " in printed
    assert "없는 파일.xlsx" in printed


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_gives_its_known_answer(blank, name):
    check_every_example(blank, [name])


@pytest.mark.parametrize("case", ODD_VALUES)
def test_each_kind_of_value_that_excel_sends(excel, dll, case):
    call, known = ODD_VALUES[case]
    assert excel.evaluate(CALL) == PENSION
    request = ["addin.excel.entry", "call", {"bounds": [(0, len(call) - 1)], "items": call}]
    answer = dll.ask("invoke", "CallUDF", request)
    found = answer["items"] if isinstance(answer, dict) else [answer]
    (cells,) = as_result([known])
    assert found == [c if isinstance(c, str) else pytest.approx(c, rel=1e-12) for c in cells]


def test_ranges_come_back_in_their_shape_and_whole_columns_as_their_used_rows(blank):
    blank.write("A1:A100", [[1e6 + 1e4 * row] for row in range(100)])
    blank.write("C1:E1", [[20, 30, 40]])
    found = from_excel(blank.evaluate('NPS_BENEFIT(Range("A:A"), Range("C1:E1"))'))
    assert found == NPS_BENEFIT(blank.read("A1:A100"), [[20, 30, 40]]).tolist()


def test_import_waits_for_a_busy_excel(blank, dll, history):
    dll.refusals = {
        "selection": [(0x80010001, 0)],
        "write": [(0x80020009, 0x800AC472), (0x800AC472, 0), (0x8001010A, 0)],
    }
    blank.press("import", file=history)
    assert blank.read("A2:C2") == IMPORTED
    assert not any(dll.refusals.values())


def test_the_next_call_and_the_next_press_work_after_python_is_killed(blank, dll):
    assert blank.evaluate(CALL) == PENSION
    dll.ask("kill", dll.ask("python_id"))
    assert blank.evaluate(CALL) == PENSION
    dll.ask("kill", dll.ask("python_id"))
    blank.enter("A1", "=NPS_BENEFIT(300,20)")
    assert "NPS_BENEFIT: income" in blank.press("explain")[0]


def test_a_python_killed_as_it_writes_leaves_the_workbook_as_it_was(blank, dll, history):
    blank.evaluate(CALL)
    python = dll.ask("python_id")
    blank.before_call = lambda operation: operation == "write" and dll.ask("kill", python)
    try:
        (message,) = blank.press("import", file=history)
    finally:
        blank.before_call = lambda _: None
    assert "kpension doctor" in message
    assert blank.calls[-1] == "write"
    assert blank.read("A2:C2") == [[None] * 3]
    assert blank.settings() == [True, True]
    assert blank.evaluate(CALL) == PENSION


def test_a_workbook_goes_out_for_email_and_comes_back(blank, documents):
    blank.write("B1", 3e6)
    blank.enter("A1", "=IFERROR(NPS_BENEFIT(B1,20),0)")
    name = blank.evaluate("ActiveWorkbook.Name")
    blank.press("prepare_for_email")
    sent = documents / f"{name}-for-email.xlsx"
    blank.do(f'Workbooks.Open "{sent}"')
    assert blank.formula("A1") == f"{PENSION:.0f}"
    blank.press("restore_formulas")
    assert blank.evaluate("ActiveWorkbook.Name") == f"{sent.stem}-restored.xlsx"
    blank.write("B1", 2e6)
    assert blank.value("A1") == NPS_BENEFIT(2e6, 20)


@pytest.fixture(scope="module")
def reformed(windows, excel, documents):
    """A projection workbook with a reform typed in, on which the buttons are pressed in turn."""
    path = documents / "연금 추계.xlsx"
    projection.new_workbook(path)
    layout = FileBook.open(path)
    excel.do(f'Workbooks.Open "{path}"')
    assert excel.opened() == []
    for key, value in (("contribution_rate", REFORM), ("fund_return_shift", 0.005)):
        excel.write(projection.input_cell(layout, key), value)
    return layout


def press_on(excel, button):
    """Gives the messages, the warnings among them, and the workbook that is then in front."""
    excel.do("Workbooks(2).Activate")
    before = len(excel.problems())
    messages = excel.press(button)
    front = excel.evaluate("ActiveWorkbook.Name"), excel.selection()
    excel.do("Do While Workbooks.Count > 2\nWorkbooks(3).Close False\nLoop\nWorkbooks(2).Activate")
    return messages, excel.problems()[before:], front


def test_cancel_keeps_the_former_results(excel, reformed):
    before = excel.read("kp_results")
    excel.waiting_clicks = ["cancel"]
    assert press_on(excel, "run_projection")[0] == []
    assert excel.calls[-1] == "progress"
    assert excel.read("kp_results") == before


WRITES = {
    "run_projection": "kp_results",
    "compare": "kp_comparison",
    "solve": "kp_solutions",
    "sensitivity": "kp_tornado",
    "simulate": "kp_fan",
}
OPENS = {"new_workbook": "Summary!", "function_help": "Functions!", "calculator": "Calculator!"}
SAYS = {"prepare_for_email": "연금 추계-for-email.xlsx", "self_test": "checks passed"}
# Those that write go first, or Refresh all would leave them nothing to change.
PRESSED = [name for name in dict.fromkeys([*WRITES, *BUTTONS]) if name != "cancel"]


@pytest.mark.parametrize("button", PRESSED)
def test_each_button(excel, dll, reformed, button):
    """One that is not named above may refuse, but must reach Python and not break."""
    before = button in WRITES and excel.read(WRITES[button])
    excel.requests.clear()
    excel.calls.clear()
    messages, problems, (front, cell) = press_on(excel, button)
    assert excel.requests[0][0] == button
    assert dll.gaps == []
    assert not re.search("kpension failed|did not answer|is old", str(problems))
    assert excel.settings() == [True, True]
    if button in (*WRITES, *OPENS, *SAYS, "verify", "restore_formulas"):
        assert problems == []
    if button in WRITES:
        assert excel.read(WRITES[button]) != before
    if button in OPENS:
        assert front != "연금 추계.xlsx"
        assert cell.startswith(OPENS[button])
        assert excel.calls[excel.calls.index("open_untitled") :].count("enter") == 1
    if button in SAYS:
        assert SAYS[button] in messages[-1]


def test_what_the_buttons_calculated_on_windows_verifies_on_linux(documents):
    sent = FileBook.open(documents / "연금 추계-for-email.xlsx")
    keys, *rows = sent.read(sent.names()["kp_results"])
    known = project(
        bases.load("current").changed(contribution_rate=REFORM, fund_return_shift=0.005)
    )
    found = [row[keys.index("fund")] for row in rows[: len(known.years)]]
    assert found == pytest.approx(known["fund"], rel=1e-10)
    on_linux("verify", documents / "연금 추계-for-email.xlsx")


def test_the_report_of_self_test_answers_each_question_and_holds_nothing_personal(documents):
    report = (documents / "kpension-self-test.txt").read_text(encoding="utf-8-sig")
    for subject in self_test.checks(has_cell_functions=True):
        assert f"\npassed {subject}{chr(10) if subject in FUNCTIONS else ': '}" in report
    assert "cp949" in report
    assert not re.search(rf"{wine.USER}|\\", report)


def test_python_starts_for_a_korean_user_under_a_western_code_page(windows, history):
    with RealDll(windows, code_page=1252) as western:
        assert western.ask("code_page") == 1252
        excel = ExcelModel(dll=western)
        assert excel.evaluate(CALL) == PENSION
        excel.press("import", file=history)
        assert excel.read("A2:C2") == IMPORTED
        excel.excel.application.language = 1042
        assert "오류가 없습니다" in excel.press("explain")[0]


def test_doctor_goes_through_the_dll_under_that_code_page_and_sees_policies(windows):
    for policy in ("RequireAddinSig", "DisableAllAddins"):
        windows.run("reg", "add", SECURITY, "/v", policy, "/t", "REG_DWORD", "/d", "1", "/f")
    try:
        lines = windows.kpension("doctor", code_page=1252, status=1).splitlines()
    finally:
        windows.run("reg", "delete", SECURITY, "/f")
    assert [line.split()[0] for line in lines if "DLL" in line] == ["ok"]
    signed, disabled = [line for line in lines if line.startswith("problem")]
    assert "signed" in signed
    assert "disable all add-ins" in disabled


def test_uninstall_removes_the_addin(windows):
    assert windows.windows_path(windows.addin) in windows.kpension("uninstall")
    assert not windows.addin.exists()
