"""A formula's tokens as a tree."""

from __future__ import annotations

import functools
import re
from typing import NamedTuple

from workbook_templates.email.calculating import values
from workbook_templates.email.calculating.values import UncheckableError
from workbook_templates.email.calls import our_function
from workbook_templates.xlsx.formulas import Shape, Token

_BY_PRECEDENCE = (("=", "<>", "<", ">", "<=", ">="), ("&",), ("+", "-"), ("*", "/"), ("^",))
_NEWER_FUNCTION = re.compile(r"^(?:_XLFN\.|_XLWS\.)+")
_END = Token("other", "", "")


class Node(NamedTuple):
    kind: str
    """token, omitted, ours, call, chain (operands with `signs` between them), or array and row."""
    name: str = ""
    parts: tuple[Node, ...] = ()
    signs: tuple[str, ...] = ()
    place: int = 0
    """Which of the formula's tokens a `token` is, or names `ours`."""


@functools.lru_cache(maxsize=1024)
def parse(shape: Shape) -> Node:
    parser = _Parser(shape.sample)
    tree = parser.expression()
    parser.expect("")
    return tree


class _Parser:
    def __init__(self, tokens: tuple[Token, ...]) -> None:
        spoken = [(place, token) for place, token in enumerate(tokens) if not token.text.isspace()]
        self._ahead = [(0, _END), *reversed(spoken)]

    def expression(self, level: int = 0) -> Node:
        if level == len(_BY_PRECEDENCE):
            return self._signed()
        parts, signs = [self.expression(level + 1)], []
        while sign := self._takes(*_BY_PRECEDENCE[level]):
            if sign in "<>":
                sign += self._takes("=", *(">" if sign == "<" else ""))
            signs.append(sign)
            parts.append(self.expression(level + 1))
        return Node("chain", "", tuple(parts), tuple(signs)) if signs else parts[0]

    def expect(self, text: str) -> None:
        if self._ahead[-1][1].text != text:
            raise UncheckableError(values.UNREADABLE)
        self._takes(text)

    def _signed(self) -> Node:
        if sign := self._takes("-", "+"):
            return Node("call", "negative", (self._signed(),)) if sign == "-" else self._signed()
        node = self._operand()
        while self._takes(":"):
            node = Node("call", ":", (node, self._operand()))
        while self._takes("%"):
            node = Node("call", "%", (node,))
        return node

    def _operand(self) -> Node:
        if self._takes("("):
            node = self.expression()
            self.expect(")")
            return node
        if self._takes("{"):
            rows = [Node("row", "", self._listed())]
            while self._takes(";"):
                rows.append(Node("row", "", self._listed()))
            self.expect("}")
            return Node("array", "", tuple(rows))
        place, token = self._ahead[-1]
        if token.kind == "other":
            self.expect("an operand")
        self._ahead.pop()
        if token.kind != "call":
            return Node("token", place=place)
        self.expect("(")
        arguments = () if self._ahead[-1][1].text == ")" else self._listed()
        self.expect(")")
        if name := our_function(token):
            return Node("ours", name, arguments, place=place)
        return Node("call", _NEWER_FUNCTION.sub("", str(token).upper()), arguments)

    def _listed(self) -> tuple[Node, ...]:
        parts: list[Node] = []
        while not parts or self._takes(","):
            is_omitted = self._ahead[-1][1].text in (",", ")")
            parts.append(Node("omitted") if is_omitted else self.expression())
        return tuple(parts)

    def _takes(self, *texts: str) -> str:
        token = self._ahead[-1][1]
        return self._ahead.pop()[1].text if token is not _END and token.text in texts else ""
