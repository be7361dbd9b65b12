"""The simulation's settings and asset mixes in, and its fan and depletion years out."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kpension import InputError, values
from kpension.errors import Problem
from kpension.laboratory import (
    UNCERTAINTY,
    AssetMix,
    Market,
    Progress,
    Simulation,
    Uncertainty,
    resampled_mix,
    simulate,
)
from kpension.language import both, speaking, tr
from kpension.projection import Assumptions, project
from kpension.projection.inputs.economy import economy_of
from udfs.machinery.cells import Cell
from workbook_templates.projection import analyses
from workbook_templates.projection.cells import figure, numbers
from workbook_templates.projection.laboratory import layout
from workbook_templates.projection.laboratory.study import Study, Typed, Work, read_settings
from workbook_templates.projection.tables import Reader, Write

WEIGHTS = tuple(f"{asset}.weight" for asset in layout.ASSET_KEYS)
_PAPERS_TARGET = 0.0506
"""Bae, Chung and Kang's (2023), which goes with the default market."""


@dataclass(frozen=True)
class Risks:
    """A simulation, and the figures of each asset mix that was given."""

    uncertainty: Uncertainty
    mix_in_use: str
    simulation: Simulation
    mixes: Mapping[str, Mapping[str, float]]
    reconciles: bool

    @property
    def lasting_share(self) -> float:
        return float(np.isinf(self.simulation.depletion_years).mean())

    @property
    def description(self) -> str:
        u = self.uncertainty
        parts = [tr("{paths:,} paths", paths=u.paths)]
        parts.append(tr("returns only") if u.returns_only else tr("all risks"))
        if u.mix is not None:
            parts.append(tr("{name} mix", name=self.mix_in_use))
        return ", ".join(parts)

    def _described_in(self, language: str) -> str:
        with speaking(language):
            return self.description

    def to_dict(self) -> dict[str, Any]:
        s, u = self.simulation, self.uncertainty
        fans = {"fund": s.fan(), "fund_constant": s.fan(constant=True)}
        return {
            "settings": {key: getattr(u, key) for key in UNCERTAINTY} | {"mix": self.mix_in_use},
            "depletion_year": {f"p{p}": year for p, year in s.depletion_percentiles().items()},
            "highest_contribution_rate": {
                f"p{p}": rate for p, rate in s.highest_rate_percentiles().items()
            },
            "lasting_share": self.lasting_share,
            "mixes": self.mixes,
            "years": [
                {"year": year, "depletion_share": share}
                | {
                    k: {f"p{p}": float(band[t]) for p, band in fan.items()}
                    for k, fan in fans.items()
                }
                for t, (year, share) in enumerate(
                    zip(s.years.tolist(), s.depletion_shares.tolist(), strict=True)
                )
            ],
        }

    def blocks(self, reader: Reader) -> list[Write]:
        s = self.simulation
        years = [figure(year, "year") for year in s.depletion_percentiles().values()]
        fan = {f"p{p}": numbers(band) for p, band in s.fan(constant=True).items()}
        depleted = numbers(s.depletion_shares.cumsum())
        mixes: dict[str, list[Cell]] = {k: list(mix.values()) for k, mix in self.mixes.items()}
        run = "  ".join(map(self._described_in, layout.languages_of(reader)))
        highest: list[Cell] = [both("Highest of any year"), *s.highest_rate_percentiles().values()]
        return [
            *layout.DEPLETION.row_blocks(reader, [[run, *years, self.lasting_share]]),
            *layout.MIXES.blocks(reader, mixes),
            *layout.FAN.blocks(reader, {"year": numbers(s.years), **fan, "depleted": depleted}),
            *layout.FAN_BANDS.blocks(reader, self._bands()),
            *layout.HISTOGRAM.row_blocks(reader, self._histogram()),
            *layout.HIGHEST_RATE.row_blocks(reader, [highest]),
        ]

    def _bands(self) -> dict[str, list[Cell]]:
        """Areas need evenly spaced points, as many for any horizon, so the years are resampled."""
        years = self.simulation.years
        points = np.linspace(years[0], years[-1], layout.FAN_BANDS.length)
        p5, p25, p50, p75, p95 = (
            np.interp(points, years, np.maximum(band, 0))
            for band in self.simulation.fan(constant=True).values()
        )
        stacked = {"floor": p5, "low": p25 - p5, "middle": p75 - p25, "high": p95 - p75}
        columns = {key: numbers(column) for key, column in (stacked | {"median": p50}).items()}
        # LibreOffice shows as many labels as fit; the padding keeps them apart.
        return {
            "year": [f"{point:.0f}".center(10, "\N{NO-BREAK SPACE}") for point in points],
            **columns,
        }

    def _histogram(self) -> list[list[Cell]]:
        years, shares = self.simulation.years, self.simulation.depletion_shares
        width = math.ceil(len(years) / layout.MOST_BARS)
        bars: list[list[Cell]] = []
        for start in range(0, len(years), width):
            first, last = years[start : start + width][[0, -1]]
            label = f"{first}–{last % 100:02}" if last > first else str(first)
            bars.append([label, float(shares[start : start + width].sum())])
        return [*bars, [both("later"), self.lasting_share]]


def _prepare(a: Assumptions, typed: Typed) -> Work[Risks]:
    problems = list[Problem]()
    described = {**layout.SIMULATION_INPUTS, **layout.MARKET_INPUTS}
    # A mix that is not in use may be left blank.
    for mix, keys in (("by-hand", WEIGHTS), ("resampled", ("target_return",))):
        in_use = values.text(typed.get("mix")).replace(" ", "-").replace("_", "-") == mix
        if not in_use and all(values.is_blank(typed.get(key)) for key in keys):
            described = {key: each for key, each in described.items() if key not in keys}
    settings = read_settings(described, typed, problems)
    if problems:
        raise InputError(problems)
    mixes = _mixes(settings)
    uncertainty = Uncertainty(**{key: settings[key] for key in UNCERTAINTY})
    if settings["vary"] == "returns":
        uncertainty = uncertainty.only_returns()
    uncertainty = Uncertainty.of({key: getattr(uncertainty, key) for key in UNCERTAINTY})
    uncertainty = replace(uncertainty, mix=mixes.get(settings["mix"]))
    return functools.partial(_simulate, a, uncertainty, settings["mix"], mixes)


def _mixes(settings: Mapping[str, Any]) -> dict[str, AssetMix]:
    def of_assets(column: str) -> tuple[float, ...]:
        return tuple(settings[f"{asset}.{column}"] for asset in layout.ASSET_KEYS)

    mixes = {}
    try:
        correlations = tuple(settings[key] for key in layout.CORRELATIONS)
        market = Market(of_assets("mean"), of_assets("deviation"), correlations)
        if WEIGHTS[0] in settings:
            mixes["by-hand"] = AssetMix(of_assets("weight"), market)
        if "target_return" in settings:
            mixes["resampled"] = resampled_mix(settings["target_return"], market, settings["seed"])
    except InputError as error:
        (problem,) = error.problems
        first_cell = {"weights": WEIGHTS[0], "correlations": layout.CORRELATIONS[0]}
        if problem.key not in first_cell:
            raise
        raise InputError(f"the {problem.key} {problem.message}", first_cell[problem.key]) from None
    return mixes


def _simulate(
    a: Assumptions,
    uncertainty: Uncertainty,
    mix_in_use: str,
    mixes: Mapping[str, AssetMix],
    progress: Progress | None,
) -> Risks:
    inflation = float(economy_of(a).inflation[1:].mean())
    figures = {
        key: dict(
            zip(
                layout.MIX_FIGURES,
                (*mix.weights, mix.mean, mix.deviation, mix.shortfall_risk(inflation), mix.cvar),
                strict=True,
            )
        )
        for key, mix in mixes.items()
    }
    simulation = simulate(a, uncertainty, progress)
    return Risks(uncertainty, mix_in_use, simulation, figures, project(a).reconciles)


def _defaults(_: Assumptions) -> Typed:
    usual, market = Uncertainty(), Market()
    equal_weights = [1 / len(WEIGHTS)] * len(WEIGHTS)
    figures = (*equal_weights, *market.means, *market.deviations, *market.correlations)
    return {
        "vary": "returns",
        **{key: float(getattr(usual, key)) for key in UNCERTAINTY},
        "mix": "none",
        "target_return": _PAPERS_TARGET,
        **dict(zip(layout.MARKET_INPUTS, figures, strict=True)),
    }


SIMULATE = Study(analyses.SIMULATION, _defaults, _prepare)
