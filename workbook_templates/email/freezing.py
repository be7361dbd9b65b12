"""Turning the formulas that need the add-in into values."""

from __future__ import annotations

from kpension import InputError
from kpension.language import tr
from workbook_templates.email.calls import names_needing_addin, needs_addin
from workbook_templates.email.fingerprints import Fingerprints
from workbook_templates.email.note import Frozen
from workbook_templates.email.spills import pin_references
from workbook_templates.email.tracking import references
from workbook_templates.xlsx.addresses import absolute, sheet_prefix
from workbook_templates.xlsx.charts import plotted_values
from workbook_templates.xlsx.formula_sites import Site, formula_sites, rewrite_sites
from workbook_templates.xlsx.formulas import Token, rewritten
from workbook_templates.xlsx.sheet import Formula
from workbook_templates.xlsx.workbook import Workbook

MOST_FORMULAS = 200_000


def formulas_needing_addin(workbook: Workbook) -> list[Formula]:
    names = names_needing_addin(workbook)
    found = [f for f in workbook.formulas() if needs_addin(f.text, names[f.area.sheet])]
    if len(found) + len(sites_needing_addin(workbook)) > MOST_FORMULAS:
        raise InputError(
            tr(
                "more than {limit:,} formulas call kpension, which is the limit; "
                "give each function whole ranges instead of filling it down",
                limit=MOST_FORMULAS,
            )
        )
    return found


def sites_needing_addin(workbook: Workbook) -> list[Site]:
    return [site for site in formula_sites(workbook) if needs_addin(site.text)]


def freeze(workbook: Workbook, formulas: list[Formula]) -> list[Frozen]:
    """Freeze these cells, and every name, rule and table column that calls our functions."""
    for formula in formulas:
        workbook.sheet(formula.area.sheet).remove_formula(formula)
    fingerprints = Fingerprints(workbook)
    frozen = [_record(workbook, formula, fingerprints) for formula in formulas]
    workbook.drop_calculation_chain()
    frozen += _freeze_outside_cells(workbook)
    pin_references(workbook, [formula.area for formula in formulas if formula.spill_mark])
    return frozen


def _record(workbook: Workbook, formula: Formula, fingerprints: Fingerprints) -> Frozen:
    area, text = formula.area, _portable(formula.text)
    own_cells = Token("cells", sheet_prefix(area.sheet), absolute(area))
    read = fingerprints.precedents.of(text, area.sheet)
    return Frozen(
        where=str(area),
        formula=text,
        kind="spill" if formula.spill_mark else "array" if formula.is_array else "value",
        values=workbook.sheet(area.sheet).block(area),
        inputs=fingerprints.of_areas(read),
        tracked=[own_cells, *references(text, area.sheet)],
        cells=area,
        read=read,
    )


def _freeze_outside_cells(workbook: Workbook) -> list[Frozen]:
    """No result is stored for these, so each gives way to a marked #N/A or a chart's numbers."""
    frozen: list[Frozen] = []

    def stand_in(site: Site) -> str:
        if not needs_addin(site.text):
            return site.text
        mark, text = f'"kpension frozen {len(frozen) + 1}"', _portable(site.text)
        tracked = references(text, site.sheet or next(iter(workbook.worksheets()), ""))
        frozen.append(Frozen(str(site), text, site.kind, stand_in=mark, tracked=tracked))
        plotted = plotted_values(workbook, site.name) if site.name else []
        return f"IF(1,{{{';'.join(plotted)}}},{mark})" if plotted else f"IF(1,NA(),{mark})"

    rewrite_sites(workbook, stand_in)
    return frozen


def _portable(formula: str) -> str:
    """Without the link numbers of other add-ins, which may be others when the copy comes back."""
    if "!" not in formula:
        return formula
    return rewritten(formula, lambda token: token.text if token.kind == "call" else token)
