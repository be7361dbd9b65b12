import functools

import pytest
from click.testing import CliRunner

from addin.cli import main
from tests.files import tables
from workbook_templates.projection import new_workbook, write_file
from workbook_templates.projection.analyses import ANALYSES, RECORD
from workbook_templates.projection.identity import reader_of
from workbook_templates.xlsx import FileBook


@pytest.fixture
def table(tmp_path):
    """Gives the table in rows or text, after saving it as a CSV file."""
    return functools.partial(tables.table_in, tmp_path / "t.csv")


@pytest.fixture
def own(tmp_path):
    return tmp_path / "own.xlsx"


@pytest.fixture
def sent(tmp_path):
    return tmp_path / "sent.xlsx"


@pytest.fixture
def back(tmp_path):
    return tmp_path / "back.xlsx"


@pytest.fixture(scope="session")
def template(tmp_path_factory):
    """A projection workbook that no test may change. Its slow analyses are marked as not run."""
    path = tmp_path_factory.mktemp("template") / "base.xlsx"
    new_workbook(path)
    book = FileBook.open(path)
    record = reader_of(book).locate(RECORD)
    write_file(book, [(record.cell("hash", analysis.key), [[None]]) for analysis in ANALYSES[1:]])
    book.save_copy(path)
    return path


@pytest.fixture
def kpension():
    """Runs the command, checks its exit status and gives what it printed."""

    def run(*arguments, status=0):
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.output

    return run
