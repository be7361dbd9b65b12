"""A `Projection` to the blocks of cells that show it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from kpension import InputError, bases
from kpension.laboratory import PRESETS
from kpension.laboratory.generations import setting_of
from kpension.language import both
from kpension.member.run_table import run_table
from kpension.projection import HEADLINES, Projection
from kpension.projection.axes import AGES, Floats
from kpension.projection.inputs.economy import economy_of
from kpension.projection.inputs.mortality import hazards, life_expectancy
from kpension.projection.inputs.rules import law_under
from kpension.projection.steps.s1_population import fertility_rates
from udfs.machinery.cells import Cell
from workbook_templates.projection import layout
from workbook_templates.projection.cells import figure, numbers
from workbook_templates.projection.detail import detail_blocks
from workbook_templates.projection.identity import plain_hash
from workbook_templates.projection.tables import Key, Reader, Write


def projection_blocks(reader: Reader, projection: Projection) -> list[Write]:
    """Everything that shows a projection."""
    headlines = headline_cells(projection)
    as_run = _levers_as_run(projection)
    return [
        *_caption(reader, projection),
        *layout.HEADLINE_YEARS.blocks(reader, {key: [cell] for key, cell in headlines.items()}),
        *layout.HEADLINE_FIGURES.blocks(
            reader, {"value": [headlines[key] for key in layout.HEADLINE_FIGURES.figures]}
        ),
        *layout.LEVERS_AS_RUN.blocks(reader, {"as_run": [as_run[k] for k in layout.MAIN_LEVERS]}),
        *layout.RESULTS.blocks(reader, yearly_cells(projection)),
        *layout.FUND_PATH.blocks(
            reader,
            {"year": numbers(projection.years)}
            | {key: to_zero(projection[key]) for key in ("fund", "fund_constant")},
        ),
        *layout.PYRAMID.blocks(reader, _pyramid(projection)),
        *detail_blocks(reader, projection),
        *_official_series(reader, projection),
        *_official_headlines(reader, headlines),
        *_run_table(reader, projection),
    ]


def _run_table(reader: Reader, projection: Projection) -> list[Write]:
    if layout.RUN.name not in reader.names:
        return []
    try:
        return layout.RUN.row_blocks(reader, run_table(*setting_of(projection.assumptions))[1:])
    except InputError:
        # Members outlive the horizon, past which a reform may have no answer. The run stands.
        return layout.RUN.blocks(reader, {})


def headline_cells(projection: Projection) -> dict[str, Cell]:
    return {key: figure(projection.summary[key], series.unit) for key, series in HEADLINES.items()}


def yearly_cells(projection: Projection) -> dict[str, list[Cell]]:
    series = {key: numbers(amounts) for key, amounts in projection.series.items()}
    return {"year": numbers(projection.years), **series}


def to_zero(fund: Floats) -> list[Cell]:
    """The fund for a chart, without the shortfall that builds up after depletion."""
    return numbers(np.maximum(fund, 0))


def _caption(reader: Reader, projection: Projection) -> list[Write]:
    if layout.CAPTION.name not in reader.names:
        return []
    a = projection.assumptions
    basis = bases.describe(a.basis)
    changed = "" if a.fingerprint() == plain_hash(reader, a.basis) else _changed()
    caption = (
        f"{a.first_year}–{a.last_year}  ·  {both('Basis')}: {basis.title}  {basis.title_ko}"
        f"{changed}  ·  {both('constant prices of {year}', '  ', year=a.price_year)}"
    )
    return [(reader.names[layout.CAPTION.name].cell(0, 0), [[caption]])]


def _changed() -> str:
    return f", {both('with your changes')}"


def says_the_same(stored: str, fresh: str) -> bool:
    """Whether a result in words is that of a fresh run, allowing for an earlier release's."""
    former = fresh.replace(_changed(), "")
    for preset in PRESETS.values():
        former = former.replace(preset.title, preset.former_title or preset.title)
    is_english = re.search("[a-z]", fresh) is not None
    return stored == fresh or (is_english and _english(stored) in map(_english, (fresh, former)))


def _english(text: str) -> list[str]:
    """The Korean beside it follows the catalogue, which may have been reworded."""
    return re.sub("[가-힣]", "", text).split()


def terms_as_run(projection: Projection) -> dict[str, Cell]:
    """The law, rates and age that held, once the law, the basis and any change are put together."""
    a, years, law = projection.assumptions, projection.years, law_under(projection.assumptions)

    def percent(rate: float) -> str:
        return f"{round(rate * 100, 2):g}%"

    last_age = law.pension_age.steps[-1]
    earned = law.replacement_rate.at(years)
    replacement = _path(years, earned * projection["adjustment_factor"], percent)
    return {
        "law": both("Act of {law}", "  ", law=a.law),
        "contribution_rate": _path(years, projection["contribution_rate"], percent),
        "replacement_rate": both("by cohort") if a.age_graded_rates else replacement,
        "pension_age": f"{last_age.value:g}, {both('born {year} on', '  ', year=last_age.year)}",
    }


def _levers_as_run(projection: Projection) -> dict[str, Cell]:
    a, years = projection.assumptions, projection.years

    def mean(rates: Floats) -> str:
        return f"{both('mean')} {rates.mean():.2%}"

    economy = economy_of(a)
    real_wage_growth = (1 + economy.wage_growth) / (1 + economy.inflation) - 1
    lives = life_expectancy(hazards(a)).mean(axis=1)
    return {
        **terms_as_run(projection),
        "fund_return_shift": mean(projection["fund_return"]),
        "wage_growth_shift": mean(real_wage_growth[1:]),
        "fertility_shift": _path(years, fertility_rates(a).sum(axis=1)[1:], "{:.2f}".format),
        "life_expectancy_shift": _path(years, lives[1:], "{:.1f}".format),
    }


def _path(years: ArrayLike, series: Floats, show: Callable[[float], str]) -> str:
    """A series by its first value, and its last with the year from which that holds."""
    shown, listed = [show(value) for value in series.tolist()], np.asarray(years).tolist()
    settled = max((t + 1 for t, text in enumerate(shown) if text != shown[-1]), default=0)
    if not settled:
        return shown[0]
    return f"{shown[0]} ({listed[0]}) → {shown[-1]} ({listed[settled]})"


def _pyramid(projection: Projection) -> dict[str, list[Cell]]:
    starts = AGES[:: layout.AGE_GROUP]
    groups = [f"{age}–{age + layout.AGE_GROUP - 1}" for age in starts[:-1]] + [f"{starts[-1]}+"]
    columns: dict[str, list[Cell]] = {"ages": [None, *groups]}
    for when, t in (("first", 0), ("last", -1)):
        men, women = np.add.reduceat(projection.population[t], starts, axis=-1)
        year = projection.years[t]
        columns[f"men_{when}"] = [f"{both('Men')} {year}", *numbers(-men)]
        columns[f"women_{when}"] = [f"{both('Women')} {year}", *numbers(women)]
    return columns


def _official_series(reader: Reader, projection: Projection) -> list[Write]:
    """This run beside the published figures that the sheet holds."""
    if layout.OFFICIAL_SERIES.name not in reader.names:
        return []
    table = reader.locate(layout.OFFICIAL_SERIES)
    years = [year for year in table.columns if isinstance(year, int)]
    cells: dict[Key, Sequence[Cell]] = {}
    for key in projection.series:
        if f"{key}.published" in table.rows:
            ours = dict(zip(projection.years.tolist(), projection[key].tolist(), strict=True))
            published = [table.value(f"{key}.published", year) for year in years]
            cells[f"{key}.published"] = published
            cells[f"{key}.projected"] = [ours.get(year) for year in years]
            cells[f"{key}.gap"] = list(map(gap, cells[f"{key}.projected"], published))
    rows = [row for row in cells if row in table.rows]
    return table.blocks(rows, {y: [cells[row][n] for row in rows] for n, y in enumerate(years)})


def gap(projected: Cell, published: Cell) -> Cell:
    """The relative difference, where both figures exist."""
    if isinstance(projected, float) and isinstance(published, float) and published > 0:
        return projected / published - 1
    return None


def _official_headlines(reader: Reader, headlines: Mapping[str, Cell]) -> list[Write]:
    if layout.OFFICIAL_HEADLINES.name not in reader.names:
        return []
    table = reader.locate(layout.OFFICIAL_HEADLINES)
    rows = [key for key in headlines if key in table.rows]
    return table.blocks(rows, {"projected": [headlines[key] for key in rows]})
