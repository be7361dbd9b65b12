"""English in the code, Korean from the gettext catalogue in `locale/`.

A message is one whole text with named placeholders: `tr("{cell} is empty", cell=cell)`. Python
speaks English unless `KPENSION_LANG` says otherwise; the hosts and the command speak their user's
language. What is stored in a workbook is in `both`, as it travels between people.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from kpension.errors import InputError

if TYPE_CHECKING:
    from gettext import GNUTranslations

ENGLISH, KOREAN = "en", "ko"
VARIABLE = "KPENSION_LANG"
CATALOGUE = Path(__file__).parent / "locale" / "ko.mo"

_KOREAN_WINDOWS = 0x0412
_spoken: ContextVar[str | None] = ContextVar("language", default=None)


def tr(message: str, /, **values: object) -> str:
    """A message in the language being spoken. Not for constants, which are `noted`."""
    return korean(message, **values) if spoken() == KOREAN else _filled(message, values)


def plural(one: str, many: str, count: int, /, **values: object) -> str:
    """As `tr`, in the form that suits `count`, which is also a placeholder."""
    if spoken() == KOREAN:
        return _catalogue().ngettext(one, many, count).format(count=count, **values)
    return (one if count == 1 else many).format(count=count, **values)


def korean(message: str, /, **values: object) -> str:
    """A message in Korean, whatever is being spoken."""
    return _filled(message and _catalogue().gettext(message), values)


def both(message: str, between: str = " ", /, **values: object) -> str:
    """A message in English and then in Korean; once, if they are the same."""
    return between.join(dict.fromkeys((_filled(message, values), korean(message, **values))))


def pair(message: str, /, **values: object) -> tuple[str, str]:
    """A label in English and in Korean."""
    return _filled(message, values), korean(message, **values)


def noted(message: str) -> str:
    """Puts a text in the catalogue, and leaves it English until it is shown through `tr`."""
    return message


def spoken() -> str:
    """`ENGLISH` or `KOREAN`."""
    return _spoken.get() or _language_of(os.environ.get(VARIABLE, ""))


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Speak one language for a while."""
    before = _spoken.set(language)
    try:
        yield
    finally:
        _spoken.reset(before)


def users_language(of_host: str = "") -> str:
    """The language that `KPENSION_LANG` names, or else the host's ("ko-KR"), or the system's."""
    chosen = os.environ.get(VARIABLE, "").strip()
    if chosen and not chosen.lower().startswith((ENGLISH, KOREAN)):
        raise InputError(both("is {chosen!r}; set it to ko or en", " / ", chosen=chosen), VARIABLE)
    return _language_of(chosen or of_host or _systems_tag())


def _systems_tag() -> str:
    if sys.platform == "win32":
        import ctypes

        is_korean = ctypes.windll.kernel32.GetUserDefaultUILanguage() == _KOREAN_WINDOWS
        return KOREAN if is_korean else ENGLISH
    names = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    return next(filter(None, map(os.environ.get, names)), ENGLISH)


def _language_of(tag: str) -> str:
    return KOREAN if tag.strip().lower().startswith(KOREAN) else ENGLISH


def _filled(message: str, values: dict[str, object]) -> str:
    return message.format(**values) if values else message


@cache
def _catalogue() -> GNUTranslations:
    from gettext import GNUTranslations

    with CATALOGUE.open("rb") as file:
        return GNUTranslations(file)
