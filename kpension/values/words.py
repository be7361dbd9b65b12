"""Text made plain, and the words for a sex, a household, a flag or a choice."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping

from kpension.errors import InputError
from kpension.language import tr

MALE, FEMALE = 0, 1
SEXES = ("male", "female")
MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)

_RAISED = "[²³¹⁰-⁹₀-₉①-⑳]"
_NUMERAL = re.compile(rf"\d|[십백천만억조]{_RAISED}|{_RAISED}[십백천만억조]")
_LONGEST_TEXT = 2_000
_PLAIN_MARKS = str.maketrans("\u2212\u2010\u223c\u301c", "--~~", "\u200b\u200e\u200f\u2060\ufeff")
# 1 and 2 are the codes of Statistics Korea and of ISO 5218.
_SEX_WORDS = {
    **dict.fromkeys(("male", "males", "m", "man", "men", "남", "남자", "남성", "1"), MALE),
    **dict.fromkeys(
        ("female", "females", "f", "woman", "women", "여", "여자", "여성", "2"), FEMALE
    ),
}
_FLAG_WORDS = {
    **dict.fromkeys(("true", "yes", "y", "1", "예", "네", "참", "있음", "유", "○"), True),
    **dict.fromkeys(("false", "no", "n", "0", "아니오", "아니요", "거짓", "없음", "무"), False),
}
_HOUSEHOLDS = {
    "single": "단독(가구)?|독신|1인가구",
    "one-of-couple": "부부(가구)?중?1인(수급)?(가구)?",
    "couple": "부부(가구)?(2인(수급)?(가구)?)?",
}


def is_blank(value: object) -> bool:
    """Whether a value is absent or only white space."""
    return value is None or (isinstance(value, str) and not text(value))


def text(value: object) -> str:
    """A value as lower-case text, with full-width forms and stray spaces made plain."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    plain = str(value)
    if len(plain) > _LONGEST_TEXT:
        raise InputError(
            tr(
                "the text is longer than {longest_text:,} characters; shorten it",
                longest_text=_LONGEST_TEXT,
            )
        )
    if not plain.isascii():
        # A raised or circled digit would otherwise join the number, or pass for its month.
        if _NUMERAL.search(plain):
            footnote = rf"{_RAISED}*{'⁾' if '(' in plain else '[)⁾]'}"
            plain = re.sub(rf"(?<=[\d.])(?={_RAISED})|(?={_RAISED}(?!{footnote}))", "^", plain)
        plain = unicodedata.normalize("NFKC", plain).translate(_PLAIN_MARKS)
    return " ".join(plain.split()).lower()


def key(value: object) -> str:
    """A name as the key that it stands for: fund_return for "Fund return"."""
    return re.sub("[ -]", "_", text(value))


def month_named(word: str) -> int | None:
    """The month, 1 to 12, that a plain English name or its first letters stand for."""
    start = word.removesuffix(".")
    found = (n for n, name in enumerate(MONTH_NAMES, 1) if start[2:] and name.startswith(start))
    return next(found, None)


def sex(value: object) -> int:
    """`MALE` or `FEMALE`, from an English or Korean word, or the code 1 or 2."""
    try:
        return _SEX_WORDS[text(value)]
    except KeyError:
        raise InputError(
            tr("{value!r:.40} is not a sex; use male or female, 남 or 여, or 1 or 2", value=value)
        ) from None


def household(value: object) -> str:
    """single, one-of-couple or couple, from that word or its Korean."""
    word = re.sub(r"[()]", "", _skeleton(value))
    named = (name for name, korean in _HOUSEHOLDS.items() if re.fullmatch(korean, word))
    return next(named, None) or choice(value, _HOUSEHOLDS)


def flag(value: object) -> bool:
    """True or false, from a logical value, 0 or 1, or a word."""
    try:
        return _FLAG_WORDS[text(value)]
    except KeyError:
        raise InputError(
            tr("{value!r:.40} is neither true nor false; use TRUE or FALSE", value=value)
        ) from None


def choice(value: object, options: Iterable[str], also: Mapping[str, str] | None = None) -> str:
    """The option that a value names, whatever its case, spaces, hyphens and underscores.

    `also` gives other words for options, such as their Korean.
    """
    names = {option: option for option in options}
    known = {_skeleton(word): option for word, option in {**(also or {}), **names}.items()}
    try:
        return known[_skeleton(value)]
    except KeyError:
        raise InputError(
            tr(
                "{value!r:.40} is not known; use one of: {names}",
                value=value,
                names=", ".join(names),
            )
        ) from None


def _skeleton(value: object) -> str:
    return re.sub(r"[ _-]", "", text(value))
