"""Finding the texts that users read: those marked for translation, and any left unmarked."""

from __future__ import annotations

import ast
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from kpension import bases, figures
from kpension.values import UNITS

ROOT = Path(__file__).parents[1]
PACKAGES = ("kpension", "udfs", "workbook_templates", "addin")

Message = str | tuple[str, str]
"""A text, or its singular and plural."""

_PUBLISHED = ROOT / "kpension" / "bases" / "data" / "published"
_OUTLOOKS = _PUBLISHED / "outlooks.csv"
_MARKERS = {"tr", "korean", "both", "pair", "noted"}
_KEYWORDS = {"help", "source"}
"""Arguments of these names are always shown to users, so they need no mark."""
_LABELS = {"declare": 2, "Input": 2, "Series": 1, "heading": 0}
"""The position of the label among the arguments of each kind of description."""
_DOCUMENTED = {"cell_function", "command", "group"}
"""Decorators whose functions' docstrings are their help."""
_FIELDS = {"title", "source", "note"}
_FOR_PROGRAMMERS = {"ValueError", "TypeError", "KeyError", "AttributeError", "RuntimeError"}
_PROSE = re.compile(r"(?<![\w.=-])[A-Za-z][a-z]*[,;:]?(?: [a-z']+[,;:]?){2}(?![\w=(])")
_EXEMPT = "# not translated"


def sources() -> list[Path]:
    """The files that hold texts."""
    found = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    found += [*(ROOT / "kpension").rglob("*.toml"), _OUTLOOKS]
    found += (_PUBLISHED / f"{name}.csv" for name in bases.NAMES)
    return sorted(found, key=Path.as_posix)


def messages_in(path: Path) -> Iterator[Message]:
    text = path.read_text(encoding="utf-8")
    if path.parent == _PUBLISHED:
        yield bases.credit(path.stem)
        for row in figures.rows(path.relative_to(ROOT / "kpension").as_posix()):
            yield from (row["publisher"], row["scenario"]) if path == _OUTLOOKS else ()
        return
    if path.suffix == ".toml":
        yield from _in_table(tomllib.loads(text))
        return
    for message, _ in sorted(_marked(ast.parse(text)), key=lambda pair: pair[1][0].lineno):
        if message:
            yield message


def unmarked_in(path: Path) -> Iterator[tuple[int, str]]:
    """Lines with English prose that the catalogue cannot reach.

    A comment `# not translated` exempts the statement that it stands in, or at the start of a
    line the whole file.
    """
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".py" or f"\n{_EXEMPT}" in text:
        return
    tree = ast.parse(text)
    marked = {node for _, nodes in _marked(tree) for node in nodes}
    exempt = {n for n, line in enumerate(text.splitlines(), 1) if _EXEMPT in line}
    for node in _texts(tree, exempt):
        if node not in marked and node.value not in UNITS and _PROSE.search(str(node.value)):
            yield node.lineno, str(node.value)


def _texts(node: ast.AST, exempt: set[int]) -> Iterator[ast.Constant]:
    if isinstance(node, ast.stmt) and not hasattr(node, "body"):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_docstring or exempt.intersection(range(node.lineno, (node.end_lineno or 0) + 1)):
            return
    if _name(node) in _FOR_PROGRAMMERS:
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node
    for child in ast.iter_child_nodes(node):
        yield from _texts(child, exempt)


def _marked(tree: ast.AST) -> Iterator[tuple[Message, list[ast.Constant]]]:
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield from _help_of(node)
        elif _name(node) == "plural" and isinstance(node, ast.Call):
            if len(forms := [each for arg in node.args[:2] for each in _literals(arg)]) == 2:
                yield (str(forms[0].value), str(forms[1].value)), forms
        else:
            yield from ((str(each.value), [each]) for each in _literals(_text_of(node)))


def _text_of(node: ast.AST) -> ast.expr | None:
    match node:
        case ast.Call(args=[first, *_]) if _name(node) in _MARKERS:
            return first
        case ast.Call(args=arguments) if _name(node) in _LABELS:
            return next(iter(arguments[_LABELS[_name(node)] :]), None)
        case ast.keyword(arg=name, value=value) if name in _KEYWORDS:
            return value
        case ast.Subscript(value=ast.Name(id="Annotated"), slice=ast.Tuple(elts=[*_, last])):
            return last
        case ast.Assign(targets=[ast.Name(id="CATEGORY")], value=value):
            return value
    return None


def _help_of(function: ast.FunctionDef) -> Iterator[tuple[Message, list[ast.Constant]]]:
    if _DOCUMENTED.isdisjoint(map(_name, function.decorator_list)):
        return
    for docstring in _literals(getattr(function.body[0], "value", None)):
        for part in str(docstring.value).split("\n\n"):
            yield " ".join(part.split()), [docstring]


def _literals(node: ast.AST | None) -> list[ast.Constant]:
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    return [node] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _name(node: ast.AST) -> str:
    """The name of the function that a node calls."""
    if not isinstance(node, ast.Call):
        return ""
    return str(getattr(node.func, "id", getattr(node.func, "attr", "")))


def _in_table(table: dict[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _in_table(value)
        elif key in _FIELDS and isinstance(value, str) and value:
            yield value
