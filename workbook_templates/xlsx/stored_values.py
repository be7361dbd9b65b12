"""How one `<c>` element stores its value, as the text of its XML."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from udfs.machinery.cells import Cell, CellError

UNCALCULATED = CellError("#UNCALCULATED")
"""What a formula reads as when the file holds no up-to-date result for it."""

ANY_PREFIX = r"(?:[^\s<>/:]+:)?"
"""A pattern for the namespace prefix that a tag may have."""

_LONGEST_TEXT = 32_767
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_REFERENCE = re.compile(r"&(?:#x(\w+)|#([0-9]+)|(\w+));")
_ENTITIES = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
_USUAL = re.compile(r"<f>[^<]*</f>(?:<v ?/>|<v></v>|)|<is><t>([^<]*)</t></is>")
_CHILD = re.compile(rf"<{ANY_PREFIX}(v|f|is)(?=[\s/>])[^>]*>([^<]*)")
_RUN = re.compile(rf"<{ANY_PREFIX}(?:rPh\s.*?rPh\s*>|t(?:\s[^>]*)?(?<!/)>([^<]*))", re.DOTALL)


def from_xml(text: str) -> str:
    """The text between two tags, as an XML parser would give it."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _character(reference: re.Match[str]) -> str:
    hexadecimal, decimal, name = reference.groups()
    return _ENTITIES[name] if name else chr(int(hexadecimal, 16) if hexadecimal else int(decimal))


def to_xml(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def text_of(item: str) -> str:
    """The text in the XML of a shared or inline string, without its phonetic guides."""
    return unescaped(from_xml("".join(_RUN.findall(item))))


def escaped(text: str) -> str:
    """Text with the characters that XML cannot hold written as Excel writes them."""
    text = text[:_LONGEST_TEXT]
    if text.isprintable() and "_x" not in text:
        return text
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def stored_value(kind: str, content: str, shared_string: Callable[[int], str]) -> Cell:
    """A cell's value from its `t` and its inner XML; `ValueError` or `IndexError` if malformed."""
    if kind != "str" and (usual := _USUAL.fullmatch(content)):
        return UNCALCULATED if usual[1] is None else unescaped(from_xml(usual[1]))
    children = dict(_CHILD.findall(content))
    if "is" in children:
        return text_of(content)
    stored = children.get("v")
    if stored is None or (kind != "str" and not stored.strip()):
        return UNCALCULATED if "f" in children else None
    stored = from_xml(stored)
    if kind in ("", "n"):
        return storable(float(stored))
    if kind == "s":
        return shared_string(int(stored))
    if kind == "b":
        return stored.strip() in ("1", "true")
    return CellError(stored) if kind == "e" else unescaped(stored)


def storable(value: Cell) -> Cell:
    """A value as it will read back from a file."""
    if type(value) is float and math.isfinite(value):
        return value
    if isinstance(value, str):
        return value[:_LONGEST_TEXT]
    if value is None or isinstance(value, bool | CellError):
        return value
    return float(value) if math.isfinite(value) else CellError("#NUM!")


def cell_xml(attributes: str, value: Cell, formula: str | None = None, prefix: str = "") -> str:
    """A whole `<c>`. `formula` is its `<f>`, or empty for a later cell of an array formula."""
    if isinstance(value, float):
        kind, content = "", f"<{prefix}v>{number_text(value)}</{prefix}v>"
    elif isinstance(value, str) and formula is None:
        # An inline string leaves the table of shared strings, and so every other sheet, alone.
        kind, content = (
            ' t="inlineStr"',
            f"<{prefix}is>{text_xml(value, f'{prefix}t')}</{prefix}is>",
        )
    elif isinstance(value, str):
        kind, content = ' t="str"', text_xml(value, f"{prefix}v")
    elif isinstance(value, bool):
        kind, content = ' t="b"', f"<{prefix}v>{value:d}</{prefix}v>"
    elif value is None or value == UNCALCULATED:
        kind, content = "", ""
    else:
        kind, content = ' t="e"', text_xml(value.code, f"{prefix}v")
    content = (formula or "") + content
    return f"<{prefix}c {attributes}{kind}" + (f">{content}</{prefix}c>" if content else "/>")


def text_xml(text: str, tag: str = "t") -> str:
    spaces = "" if text == text.strip() else ' xml:space="preserve"'
    return f"<{tag}{spaces}>{to_xml(escaped(text))}</{tag}>"


def number_text(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")
