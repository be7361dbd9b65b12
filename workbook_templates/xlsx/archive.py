"""The zip archive of an .xlsx file, and the names of the parts in it."""

from __future__ import annotations

import contextlib
import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterable
from urllib.parse import unquote

from kpension import InputError
from kpension.language import noted, tr
from workbook_templates.xlsx.disk import MEGABYTE

LARGEST_UNPACKED = 200 * MEGABYTE
MOST_PARTS = 10_000
CONTENT_TYPES = "[Content_Types].xml"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
ZIP_FILE = b"PK"

Chunks = Iterable[bytes | memoryview]

_ENCRYPTED, _UTF_8_NAME = 0x1, 0x800
_LEVEL = 4
"""Of compression: three times as fast as the usual 6, for a twentieth more bytes."""


def part_key(name: str) -> str:
    """What all spellings of a part's name share: case, escapes and separators do not count."""
    return posixpath.normpath("/" + unquote(name).replace("\\", "/").lstrip("/")).lower()


def damaged(name: str, detail: str) -> InputError:
    return InputError(
        tr(
            "{file} is damaged ({detail}); ask for it again, or open it in Excel, let Excel repair "
            "it and save a new copy",
            file=name,
            detail=detail,
        )
    )


def unpack(data: bytes, name: str) -> dict[str, tuple[str, bytes]]:
    """The name and the content of each part, by its `part_key`."""
    if not data.startswith(ZIP_FILE):
        raise InputError(tr(_what_it_is(data), file=name))
    parts: dict[str, tuple[str, bytes]] = {}
    for part, content in _entries(data, name):
        first, same = parts.setdefault(part_key(part), (part, content))
        if same != content:
            raise damaged(
                name, tr("{one} and {other} are one name for two parts", one=first, other=part)
            )
    if part_key(CONTENT_TYPES) not in parts or part_key("xl/workbook.bin") in parts:
        raise InputError(
            tr(
                "{file} is not an .xlsx workbook; if it is an .ods or .xlsb, open it in Excel and "
                "save it as an Excel Workbook (.xlsx)",
                file=name,
            )
        )
    return parts


def pack(parts: Iterable[tuple[str, Chunks]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=_LEVEL) as archive:
        for part, chunks in parts:
            with archive.open(part, "w") as stream:
                stream.writelines(chunks)
    return buffer.getvalue()


def _entries(data: bytes, name: str) -> list[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [e for e in archive.infolist() if not e.filename.endswith(("/", "\\"))]
            _check_entries(entries, name)
            # Asking for the declared size keeps a part that understates it from filling memory.
            return [(_name(entry), archive.open(entry).read(entry.file_size)) for entry in entries]
    except InputError:
        raise
    except (
        zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError, NotImplementedError
    ):  # fmt: skip
        raise InputError(
            tr(
                "{file} is incomplete or damaged, as after a broken download; get the file again",
                file=name,
            )
        ) from None


def _name(entry: zipfile.ZipInfo) -> str:
    """An entry's name as the standard wants it, which some zip programs do not write."""
    name = entry.filename
    if not entry.flag_bits & _UTF_8_NAME:
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return posixpath.normpath("/" + name.replace("\\", "/").lstrip("/"))[1:]


def _check_entries(entries: list[zipfile.ZipInfo], name: str) -> None:
    if len(entries) > MOST_PARTS or sum(entry.file_size for entry in entries) > LARGEST_UNPACKED:
        raise InputError(
            tr(
                "{file} unpacks to more than the limit of {size} MB or {parts:,} parts; save a "
                "copy without the sheets that are not needed",
                file=name,
                size=LARGEST_UNPACKED // MEGABYTE,
                parts=MOST_PARTS,
            )
        )
    if any(entry.flag_bits & _ENCRYPTED for entry in entries):
        raise InputError(
            tr("{file} is an encrypted zip archive; unpack it and use the file inside", file=name)
        )
    if any(e.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for e in entries):
        raise damaged(name, tr("it is compressed in a way that no workbook is"))


def _what_it_is(data: bytes) -> str:
    """The message for a file that is no zip archive."""
    if not data:
        return noted("{file} is empty; get the file again")
    if not data.startswith(COMPOUND_FILE):
        return noted(
            "{file} is not an .xlsx workbook, or is rights-managed. If it is protected, have it "
            "released from document security (DRM), or save an unprotected copy; otherwise open "
            "it in Excel and save it as an Excel Workbook (.xlsx)"
        )
    if "DRMEncrypted".encode("utf-16-le") in data or "DRMContent".encode("utf-16-le") in data:
        return noted(
            "{file} is rights-managed; have it released from document security (DRM), or save an "
            "unprotected copy"
        )
    if "EncryptedPackage".encode("utf-16-le") in data:
        return noted(
            "{file} is encrypted with a password; in Excel, clear it under File > Info > "
            "Protect Workbook > Encrypt with Password, and save a copy"
        )
    return noted(
        "{file} is in the old .xls format; open it in Excel and save it as an Excel Workbook "
        "(.xlsx)"
    )
