"""The parts of an .xlsx file, and the relationships between them."""

from __future__ import annotations

import itertools
import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass

from lxml import etree

from kpension.language import tr
from workbook_templates.xlsx.archive import (
    COMPOUND_FILE,
    CONTENT_TYPES,
    LARGEST_UNPACKED,
    Chunks,
    damaged,
    pack,
    part_key,
    unpack,
)

__all__ = ["COMPOUND_FILE", "CONTENT_TYPES", "LARGEST_UNPACKED", "Package", "damaged"]

Element = etree._Element

DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NO_RELATIONSHIPS = (
    b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
)
_UTF_8_START = re.compile(
    rb"""(?:\xef\xbb\xbf)?(?:<\?xml(?![^>]*encoding\s*=\s*["'](?!utf-8))[^>]*>)?\s*(?=<\w)""", re.I
)
_COMMENT, _OTHER_MARKUP = re.compile(rb"<!--.*?-->", re.DOTALL), re.compile(rb"<!(?!--)")


@dataclass(frozen=True)
class Relationship:
    """A pointer from one part to another part, or to an address outside the file."""

    id: str
    kind: str
    """The last word of its type, such as `worksheet`."""
    target: str
    is_external: bool


class _NoTree:
    """A parser's target that keeps nothing."""

    def close(self) -> None: ...


class Package:
    """Parts by any spelling of their names. One that is never edited is kept byte for byte."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._parts = unpack(data, name)
        self._trees: dict[str, Element] = {}
        self._writers: dict[str, Callable[[], Chunks]] = {}

    def __contains__(self, part: str) -> bool:
        return part_key(part) in self._parts

    def parts(self) -> list[str]:
        return [name for name, _ in self._parts.values()]

    def original(self, part: str) -> bytes:
        """A part as it was read, without later edits."""
        if part not in self:
            raise damaged(self.name, tr("{part} is missing", part=part))
        return self._parts[part_key(part)][1]

    def xml(self, part: str) -> Element:
        """A part's root element. Call `mark_edited` after changing it."""
        key = part_key(part)
        if key not in self._trees:
            self._trees[key] = self.parse(part, self.original(part))
        return self._trees[key]

    def plain_xml(self, part: str) -> bytes:
        """A part that may be too large for a tree, as XML that can be searched as it is.

        It is well-formed UTF-8 of nothing but tags and text.
        """
        data = self.original(part)
        start = _UTF_8_START.match(data)
        if not start or data.find(b"<?", start.end()) > 0 or _OTHER_MARKUP.search(data):
            return serialised(self.parse(part, data))
        self._parse(part, data, _NoTree())
        return _COMMENT.sub(b"", data)

    def parse(self, part: str, data: bytes) -> Element:
        """The tree of some XML from a part, without its comments."""
        root = self._parse(part, data, None)
        if root.getroottree().docinfo.internalDTD is not None:
            raise damaged(
                self.name, tr("{part} declares a document type, which no workbook does", part=part)
            )
        return root

    def mark_edited(self, part: str) -> None:
        root = self.xml(part)
        self.write_with(part, lambda: [serialised(root)])

    def write_with(self, part: str, writer: Callable[[], Chunks]) -> None:
        """Have a part's content come from `writer` when the file is saved."""
        self._writers[part_key(part)] = writer

    def relationships(self, part: str) -> list[Relationship]:
        """The pointers from a part, or from the package itself when `part` is empty."""
        if relationships_part(part) not in self:
            return []
        found = []
        for entry in self.xml(relationships_part(part)).iterfind("{*}Relationship"):
            target, is_external = entry.get("Target", ""), entry.get("TargetMode") == "External"
            if not is_external:
                path = posixpath.join("/", posixpath.dirname(part), target.replace("\\", "/"))
                known = self._parts.get(part_key(path))
                target = known[0] if known else posixpath.normpath(path).lstrip("/")
            kind = entry.get("Type", "").rpartition("/")[2]
            found.append(Relationship(entry.get("Id", ""), kind, target, is_external))
        return found

    def related(self, part: str, kind: str) -> list[str]:
        """The parts of one kind that a part points at."""
        links = (link for link in self.relationships(part) if not link.is_external)
        return [link.target for link in links if link.kind == kind and link.target in self]

    def add(self, stem: str, data: bytes, content_type: str) -> str:
        """Add an XML part under the first free name of the form `stem1.xml`, and return that."""
        # What is left of a former part, such as its relationships, would cling to the new one.
        mentioned = [entry.get("PartName", "") for entry in self.xml(CONTENT_TYPES)]
        mentioned += [link.target for part in self.parts() for link in self.relationships(part)]
        taken = {*self._parts, *map(part_key, mentioned)}
        names = (f"{stem}{number}.xml" for number in itertools.count(1))
        part = next(
            name
            for name in names
            if taken.isdisjoint([part_key(name), part_key(relationships_part(name))])
        )
        self._parts[part_key(part)] = part, data
        add_child(
            self.xml(CONTENT_TYPES), "Override", PartName=f"/{part}", ContentType=content_type
        )
        self.mark_edited(CONTENT_TYPES)
        return part

    def relate(self, source: str, target: str, relationship_type: str) -> str:
        """Point from one part to another, and return the new relationship's id."""
        listing = relationships_part(source)
        self._parts.setdefault(part_key(listing), (listing, DECLARATION + _NO_RELATIONSHIPS))
        used = [link.id for link in self.relationships(source)]
        used += map(relationship_id, self.xml(source).iter("{*}*"))
        taken = {each.lower() for each in used}
        new_id = next(f"rId{n}" for n in itertools.count(1) if f"rid{n}" not in taken)
        relative = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(source)}")
        add_child(
            self.xml(listing), "Relationship", Id=new_id, Type=relationship_type, Target=relative
        )
        self.mark_edited(listing)
        return new_id

    def remove(self, source: str, part: str) -> None:
        """Remove a part, its own relationships, and the pointer to it from `source`."""
        if not part:
            return
        ids = {link.id for link in self.relationships(source) if link.target == part}
        keys = {part_key(part), part_key(relationships_part(part))}
        self._remove_entries(relationships_part(source), lambda entry: entry.get("Id") in ids)
        self._remove_entries(CONTENT_TYPES, lambda e: part_key(e.get("PartName", "")) in keys)
        for key in keys:
            for store in (self._parts, self._trees, self._writers):
                store.pop(key, None)

    def to_bytes(self) -> bytes:
        return pack(
            (name, self._writers[key]() if key in self._writers else [data])
            for key, (name, data) in self._parts.items()
        )

    def _remove_entries(self, part: str, goes: Callable[[Element], bool]) -> None:
        for entry in list(filter(goes, self.xml(part))):
            detach(entry)
            self.mark_edited(part)

    def _parse(self, part: str, data: bytes, target: _NoTree | None) -> Element:
        parser = etree.XMLParser(
            resolve_entities=False,
            no_network=True,
            load_dtd=False,
            remove_comments=True,
            remove_pis=True,
            target=target,  # type: ignore[arg-type]
        )
        try:
            return etree.fromstring(data, parser)
        except etree.XMLSyntaxError:
            if any(error.type_name == "ERR_NO_MEMORY" for error in parser.error_log):
                raise MemoryError from None
            raise damaged(self.name, tr("{part} is not well-formed XML", part=part)) from None


def serialised(root: Element) -> bytes:
    return DECLARATION + etree.tostring(root, encoding="utf-8")


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def add_child(parent: Element, tag: str, /, **attributes: str) -> Element:
    """Append an element in its parent's namespace."""
    return etree.SubElement(parent, parent.tag[: parent.tag.find("}") + 1] + tag, attributes)


def detach(element: Element) -> None:
    parent = element.getparent()
    if parent is not None:
        parent.remove(element)


def integer(element: Element, attribute: str, default: int = 0) -> int:
    """An attribute that holds a count or an index."""
    text = element.get(attribute, "")
    return int(text) if text.isdecimal() and len(text) < 20 else default


def relationship_id(element: Element) -> str:
    """An element's `r:id`, whichever edition of the standard names the namespace."""
    return next((str(value) for key, value in element.items() if str(key).endswith("}id")), "")
