"""Sharing, verifying and restoring large workbooks, with memory capped as by `ulimit -v`."""

from __future__ import annotations

import io
import itertools
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import xlsxwriter

from benchmarks.timing import Row, shown
from workbook_templates import email
from workbook_templates.email.freezing import MOST_FORMULAS

_GIGABYTE = 2**30
_FEWER, _MORE, _MOST_GROWTH = 5_000, 20_000, 6
_PEER = "import openpyxl, sys; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"
_SHEET = "xl/worksheets/sheet1.xml"

# The formulas of row {n}, whose neighbours are {up} and {down}; column A holds incomes.
FILLED_DOWN = ("NPS_BENEFIT(A{n},20)",)
RUNNING_AVERAGE = ("NPS_BENEFIT(AVERAGE(A$2:A{n}),20)",)
SHAPES = {
    "a running average": RUNNING_AVERAGE,
    "a range that shrinks": ("ROUND(NPS_BENEFIT(MAX(A{n}:A$999999),20),-2)",),
    "whole columns": ("NPS_BENEFIT(VLOOKUP(A{n},A:A,1,0),20)/SUM(A:A)",),
    "a chain of plain formulas": ("B{up}+1", "NPS_BENEFIT(A{n}+B{n},20)"),
    "a chain of calls": ("NPS_BENEFIT(A{n}+B{down},20)",),
    "a running total of its own results": ("NPS_BENEFIT(A{n}+SUM(B$1:B{up})/1e6,20)",),
}


class Cost(NamedTuple):
    seconds: float
    memory: int
    status: int


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield from _at_the_limit(folder, "filled down", FILLED_DOWN)
        yield from _at_the_limit(folder, "over a running average", RUNNING_AVERAGE)
        yield _past_the_limit(folder)
        yield _large_sheet(folder)
        for shape, formulas in SHAPES.items():
            yield _growth(folder, shape, formulas)


def workbook_of(path: Path, formulas: tuple[str, ...], count: int, is_shared: bool = False) -> Path:
    """A workbook whose formulas were never calculated, which is the most work to share."""

    def element(column: int, formula: str, n: int) -> str:
        text = formula.format(n=n, up=n - 1, down=n + 1)
        if not is_shared:
            return f"<f>{text}</f>"
        letter = chr(ord("B") + column)
        first = f' ref="{letter}2:{letter}{count + 1}">{text}</f>'
        return f'<f t="shared" si="{column}"{first if n == 2 else "/>"}'

    def row(n: int) -> str:
        cells = [f"<v>{1_000_000 + n * 7919 % 4_000_000}</v>"]
        cells += [element(column, formula, n) for column, formula in enumerate(formulas)]
        return _row(n, cells)

    return _saved(path, map(row, range(2, count + 2)))


def capped(*arguments: object) -> Cost:
    """Run the command in a process that may map 2 GB."""
    shell = ["sh", "-c", f'ulimit -v {2 * _GIGABYTE // 1024}; exec "$@"', "sh"]
    command = [*shell, sys.executable, "-m", "addin", *map(str, arguments)]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    return Cost(seconds, usage.ru_maxrss * 1024, os.waitstatus_to_exitcode(status))


def _at_the_limit(folder: Path, shape: str, formulas: tuple[str, ...]) -> Iterator[Row]:
    own, sent = workbook_of(folder / "own.xlsx", formulas, MOST_FORMULAS), folder / "sent.xlsx"
    commands = (
        ("share", own, "--out", sent),
        ("verify", sent),
        ("restore", sent, "--out", folder / "back.xlsx"),
    )
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", _PEER, own, folder / "peer.xlsx"], check=True)
    peer = f"openpyxl loads and saves it in {shown(time.perf_counter() - start)}"
    for command in commands:
        cost = capped(*command)
        is_met = not cost.status and cost.seconds <= 30 and cost.memory <= _GIGABYTE
        job = f"{command[0]} {MOST_FORMULAS:,} formulas {shape}, under a 2 GB cap"
        yield Row(job, _described(cost), peer, "30 s and 1 GB", is_met)


def _past_the_limit(folder: Path) -> Row:
    cost = capped("share", workbook_of(folder / "more.xlsx", FILLED_DOWN, MOST_FORMULAS + 1))
    is_met = cost.status == 2 and cost.seconds <= 5
    return Row(f"refuse {MOST_FORMULAS + 1:,} formulas", shown(cost.seconds), "", "5 s", is_met)


def _large_sheet(folder: Path) -> Row:
    digits = random.Random(1)
    rows = (
        _row(n, [f"<v>{digits.randrange(10)}</v>" for _ in range(25)]) for n in range(2, 236_000)
    )
    call = _row(1, ["<f>NPS_BENEFIT(3000000+AVERAGE(B:B),20)</f>"])
    own = _saved(folder / "large.xlsx", itertools.chain([call], rows))
    with zipfile.ZipFile(own) as archive:
        size = archive.getinfo(_SHEET).file_size
    cost = capped("share", own, "--out", folder / "sent.xlsx")
    job = f"share {own.stat().st_size >> 20} MB, {size >> 20} MB unpacked, under that cap"
    return Row(job, _described(cost), "", "is shared", not cost.status)


def _growth(folder: Path, shape: str, formulas: tuple[str, ...]) -> Row:
    """Linear work takes 4 times as long, and quadratic work 16 times."""
    sent, times = folder / "sent.xlsx", []
    for count in (_FEWER, _MORE):
        own = workbook_of(folder / "own.xlsx", formulas, count, is_shared=True)
        marks = [time.process_time()]
        email.share(own, sent)
        marks.append(time.process_time())
        verdict = email.verify(sent)
        marks.append(time.process_time())
        email.restore(sent, folder / "back.xlsx")
        marks.append(time.process_time())
        times.append([end - start for start, end in itertools.pairwise(marks)])
    growth = [more / fewer for fewer, more in zip(*times, strict=True)]
    return Row(
        f"share, verify and restore {_MORE:,} rows of {shape}",
        f"{', '.join(f'{each:.1f}' for each in growth)} times as long",
        f"{_FEWER:,} rows {', '.join(map(shown, times[0]))}",
        f"{_MOST_GROWTH} times",
        max(growth) <= _MOST_GROWTH and verdict.follows and verdict.checked >= _MORE,
    )


def _described(cost: Cost) -> str:
    return f"{shown(cost.seconds)}, {cost.memory >> 20} MB"


def _row(n: int, cells: list[str]) -> str:
    inside = (f'<c r="{chr(ord("A") + c)}{n}">{cell}</c>' for c, cell in enumerate(cells))
    return f'<row r="{n}">{"".join(inside)}</row>'


def _saved(path: Path, rows: Iterable[str]) -> Path:
    """An empty workbook, given rows as XML."""
    empty = io.BytesIO()
    xlsxwriter.Workbook(empty).close()
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            head, marker, tail = old.read(part).partition(b"<sheetData/>")
            with new.open(part, "w") as stream:
                stream.write(head)
                if marker:
                    stream.write(b"<sheetData>")
                    stream.writelines(row.encode() for row in rows)
                    stream.write(b"</sheetData>" + tail)
    return path
