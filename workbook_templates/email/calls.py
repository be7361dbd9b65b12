"""Finding calls to our functions in formulas, however the saving program spelled them."""

from __future__ import annotations

import functools
import re
from collections import defaultdict
from collections.abc import Collection

from udfs.catalogue import FUNCTIONS
from workbook_templates.xlsx.formulas import Token, rewritten, tokens
from workbook_templates.xlsx.workbook import Workbook

_UNRESOLVED = re.compile(r"^(?:_xludf\.|_xll\.)+", re.IGNORECASE)
_CALL = re.compile(r"(?<![\w.])([\w.]+)\(")
"""Finds every call, and some text that only looks like one, much faster than `tokens` does."""


def our_function(token: Token) -> str | None:
    """The catalogue's name for the function that a token calls, if it is one of ours."""
    return _catalogued(token.text) if token.kind == "call" else None


@functools.lru_cache(maxsize=1024)
def _catalogued(spelling: str) -> str | None:
    name = _UNRESOLVED.sub("", spelling).upper()
    return name if name in FUNCTIONS else None


def rebind_formula(text: str) -> str:
    """A formula whose calls to our functions carry no add-in path, link number or prefix."""
    if text.isupper() and "!" not in text and "_XL" not in text:
        return text
    for found in _CALL.finditer(text):
        is_bound = found[1] in FUNCTIONS and not text.endswith("!", 0, found.start())
        if not is_bound and _catalogued(found[1]):
            return rewritten(text, lambda token: our_function(token) or token)
    return text


def needs_addin(formula: str, names: Collection[str] = ()) -> bool:
    """Whether a formula calls one of our functions, or uses one of these case-folded names."""
    if (first := _CALL.match(formula)) and _catalogued(first[1]):
        return True
    if not names and not any(map(_catalogued, _CALL.findall(formula))):
        return False
    return any(our_function(token) or _name_in(token) in names for token in tokens(formula))


def names_needing_addin(workbook: Workbook) -> dict[str, set[str]]:
    """For each sheet, the defined names that call our functions, directly or through others."""
    meanings = {(n.sheet, n.name.casefold()): n.formula for n in workbook.defined_names()}
    users = defaultdict(list)
    for key, formula in meanings.items():
        for token in tokens(formula):
            users[_name_in(token)].append(key)

    def reaches(sheet: str | None, scope: str | None, name: str) -> bool:
        # A sheet's own name hides the workbook's. Another sheet's can be reached as Sheet!name.
        return scope == next((owner for owner in (sheet, None) if (owner, name) in meanings), scope)

    waiting = [key for key, formula in meanings.items() if needs_addin(formula)]
    needy = set(waiting)
    while waiting:
        scope, name = waiting.pop()
        more = {user for user in users[name] if reaches(user[0], scope, name)} - needy
        needy |= more
        waiting += more
    return {
        sheet: {name for scope, name in needy if reaches(sheet, scope, name)}
        for sheet in workbook.worksheets()
    }


def _name_in(token: Token) -> str:
    return token.text.casefold() if token.kind in ("name", "call") else ""
