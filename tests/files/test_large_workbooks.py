"""What keeps the work in step with the workbook. The times are in `benchmarks`."""

import random
import zlib

import pytest

from benchmarks.email import SHAPES, workbook_of
from kpension import InputError
from tests.files import books
from workbook_templates.book import Area
from workbook_templates.email import restore, share, verify
from workbook_templates.email.fingerprints import Fingerprints
from workbook_templates.xlsx import FileBook, package
from workbook_templates.xlsx.addresses import covers
from workbook_templates.xlsx.dependents import dependents
from workbook_templates.xlsx.formulas import shape_of
from workbook_templates.xlsx.sheet import Formula, Sheet


def some_area(chance, rows, columns):
    top, bottom = sorted(chance.choices(range(rows), k=2))
    left, right = sorted(chance.choices(range(columns), k=2))
    return Area("S", top, left, bottom - top + 1, right - left + 1)


@pytest.mark.parametrize("shape", SHAPES)
def test_four_times_the_rows_are_read_about_four_times_as_often(tmp_path, monkeypatch, shape):
    reads, row = [], Sheet.row
    monkeypatch.setattr(Sheet, "row", lambda *given: reads.append(0) or row(*given))
    counts = []
    for rows in (100, 400):
        own = workbook_of(tmp_path / "own.xlsx", SHAPES[shape], rows, is_shared=True)
        share(own, tmp_path / "sent.xlsx")
        verdict = verify(tmp_path / "sent.xlsx")
        assert verdict.lines()[0].startswith("The results follow")
        assert len(restore(tmp_path / "sent.xlsx", tmp_path / "back.xlsx").done) == 1
        counts.append(len(reads) - sum(counts))
    assert counts[1] < 4.5 * counts[0]


def test_a_column_of_formulas_has_one_shape_whatever_its_rows_and_constants():
    texts = [f"NPS_BENEFIT(A{n}*1.{n}+{n},SUM(B$2:B{n}),'a b'!C{n})" for n in (7, 80, 123_456)]
    assert len({shape_of(text)[0] for text in texts}) == 1


def test_no_tree_is_made_of_the_list_of_frozen_formulas(tmp_path, monkeypatch):
    share(books.every_kind_of_call(tmp_path / "own.xlsx"), tmp_path / "sent.xlsx")
    parsed, parse = [], package.Package.parse
    monkeypatch.setattr(package.Package, "parse", lambda *a: parsed.append(a[2]) or parse(*a))
    assert verify(tmp_path / "sent.xlsx").checked
    assert parsed
    assert not [data for data in parsed if b"<row" in data]


def test_a_fingerprint_is_the_checksum_of_the_plain_list_that_earlier_copies_hold(tmp_path):
    chance = random.Random(1)
    book = FileBook.open(books.write_book(tmp_path / "book.xlsx", {"S!A1": 1}))
    kinds = [None, None, "", "가'", True, 1 / 3, 3e6, 12.0]
    book.write(Area("S", 0, 0, 900, 4), [chance.choices(kinds, k=4) for _ in range(900)])
    fingerprints = Fingerprints(book.workbook)
    for area in (some_area(chance, chance.choice([3, 40, 1000]), 5) for _ in range(100)):
        values = [cell for row in book.read(area) for cell in row if cell not in (None, "")]
        texts = [f"{v:.10g}" if isinstance(v, float) else str(v) for v in values]
        plain = zlib.crc32(repr([zlib.crc32(ascii(texts).encode())]).encode())
        assert fingerprints.of(f"SUM({area.address})", "S") == plain


def test_dependents_are_those_whose_ranges_hold_the_cell(tmp_path):
    chance = random.Random(2)
    workbook = FileBook.open(books.write_book(tmp_path / "book.xlsx", {"S!A1": 1})).workbook
    areas = [some_area(chance, 40, 20) for _ in range(60)]
    formulas = [Formula(f"SUM({a.address})", Area("S", n, 30)) for n, a in enumerate(areas)]
    for _ in range(60):
        cells = [(chance.randrange(40), chance.randrange(20)) for _ in range(2)]
        found = dependents(workbook, [("s", *cell) for cell in cells], among=formulas)
        assert sorted(formula.area.row for formula in found) == [
            n for n, area in enumerate(areas) if any(covers(area, *cell) for cell in cells)
        ]


@pytest.mark.parametrize("job", [share, restore, lambda source, _: verify(source)])
def test_want_of_memory_is_not_blamed_on_the_file(tmp_path, monkeypatch, job):
    def exhausted(*_):
        raise MemoryError

    own = books.every_kind_of_call(tmp_path / "own.xlsx")
    monkeypatch.setattr(package.etree, "fromstring", exhausted)
    with pytest.raises(InputError, match="This computer ran out of memory"):
        job(own, tmp_path / "out.xlsx")
    assert list(tmp_path.iterdir()) == [own]
