"""A figure that changes in steps over the years."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kpension import values
from kpension.errors import InputError
from kpension.language import tr


@dataclass(frozen=True)
class Step:
    """A value from `year` on, with the provision that sets it."""

    year: int
    value: float
    article: str = "reform"


@dataclass(frozen=True)
class Schedule:
    """Steps in order of year. The first also holds for earlier years, the last for ever."""

    steps: tuple[Step, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.steps)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Of the numbers alone, whose hashes hold in another process too."""
        return hash(tuple((step.year, step.value) for step in self.steps))

    @cached_property
    def _arrays(self) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        later_starts = np.array([step.year for step in self.steps[1:]])
        return later_starts, np.array([step.value for step in self.steps])

    def __str__(self) -> str:
        return ",".join(f"{step.year}:{step.value:.12g}" for step in self.steps)

    def step(self, year: float) -> Step:
        """The step in force in one year."""
        return self.steps[max(bisect_right(self.steps, year, key=lambda s: s.year) - 1, 0)]

    def at(self, years: ArrayLike) -> NDArray[np.float64]:
        """The value in force in each of `years`."""
        later_starts, amounts = self._arrays
        return amounts[later_starts.searchsorted(np.asarray(years), side="right")]

    def then(self, change: Schedule) -> Schedule:
        """This schedule until `change` starts, and `change` from then on."""
        if not change:
            return self
        kept = tuple(step for step in self.steps if step.year < change.steps[0].year)
        return Schedule(kept + change.steps)

    def since(self, year: int) -> Schedule:
        """What this schedule says from `year` on, as a change that starts no earlier."""
        if not self or self.steps[0].year >= year:
            return self
        later = tuple(step for step in self.steps if step.year > year)
        return Schedule((replace(self.step(year), year=year), *later))

    @classmethod
    def starting(cls, year: int, value: float) -> Schedule:
        """One step."""
        return cls((Step(year, value),))

    @classmethod
    def parse(cls, typed: object, unit: str = "") -> Schedule:
        """Steps written `2025:0.095,2026:10%`. Blank text is no step at all."""
        if values.is_blank(typed):
            return cls()
        by_year: dict[int, float] = {}
        # A comma separates steps only before a year, so 2027:8,000,000 stays whole.
        for part in re.split(r"[,; ]+(?=\d{4}(?:년생?)? ?[:=])", values.text(typed).strip(",; ")):
            found = re.fullmatch(r"(\d{4})(?:년생?)? ?[:=](.+)", part)
            if not found:
                raise InputError(
                    tr(
                        "{part!r} is not a step; write year:value, as in 2027:10%,2028:11%",
                        part=part[:40],
                    )
                )
            year = int(found[1])
            if year in by_year:
                raise InputError(tr("{year} has two steps; keep one", year=year))
            by_year[year] = values.number(found[2], unit)
        return cls(tuple(Step(*step) for step in sorted(by_year.items())))
