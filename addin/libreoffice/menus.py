"""The toolbar, the menu and the opening event, as entries of LibreOffice's user settings."""

from __future__ import annotations

from lxml import etree

from addin.buttons import GROUPS, Button

_OOR = "{http://openoffice.org/2001/registry}"
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_CALC = "com.sun.star.sheet.SpreadsheetDocument"
_OURS = "org.kpension"
_ADDONS = "/org.openoffice.Office.Addons/AddonUI"
_EVENTS = "/org.openoffice.Office.Events/ApplicationEvents/Bindings"
_WINDOWS = "/org.openoffice.Office.UI.CalcWindowState/UIElements/States"
# An event runs one macro only, so ours takes the first of these that the user has left free.
_OPENING_EVENTS = ("OnLoad", "OnViewCreated")

Text = str | dict[str, str]


def _macro_url(macro: str) -> str:
    return f"vnd.sun.star.script:Standard.kpension.{macro}?language=Basic&location=application"


def command_url(button: str) -> str:
    return _macro_url(f"Kpension_{button}")


def our_entries(settings: etree._Element) -> list[etree._Element]:
    """What `add_entries` put under the root of registrymodifications.xcu."""
    items = _items(settings, _ADDONS, _EVENTS, _WINDOWS)
    return [item for item in items if _OURS in _text(item) or ":Standard.kpension." in _text(item)]


def add_entries(settings: etree._Element) -> None:
    def entry(path: str, name: str, **properties: Text) -> etree._Element:
        return _node(etree.SubElement(settings, "item", {f"{_OOR}path": path}), name, **properties)

    _add_buttons(entry(f"{_ADDONS}/OfficeToolBar", _OURS), is_menu=False)
    entry(_WINDOWS, f"private:resource/toolbar/addon_{_OURS}", UIName={"en-US": "kpension"})
    menu = entry(f"{_ADDONS}/OfficeMenuBar", _OURS, Title={"en-US": "kpension"}, Context=_CALC)
    _add_buttons(etree.SubElement(menu, "node", {f"{_OOR}name": "Submenu"}), is_menu=True)

    bound = "".join(map(_text, _items(settings, _EVENTS)))
    free = [name for name in _OPENING_EVENTS if f'"{name}"' not in bound]
    if free:
        entry(_EVENTS, free[0], BindingURL=_macro_url("KpensionOpened"))


def _items(settings: etree._Element, *paths: str) -> list[etree._Element]:
    return [item for item in settings if item.get(f"{_OOR}path", "").startswith(paths)]


def _text(item: etree._Element) -> str:
    return etree.tostring(item, encoding="unicode")


def _add_buttons(parent: etree._Element, is_menu: bool) -> None:
    rows: list[Button | None] = [row for group in GROUPS for row in (None, *group.buttons)]
    for number, button in enumerate(rows[1:]):
        name = f"m{number:02}"
        if button is None:
            _node(parent, name, URL="private:separator", Context=_CALC)
            continue
        # The toolbar has room for one language only, and follows LibreOffice's own.
        both = {"en-US": f"{button.label}  {button.label_ko}"}
        mark = "▶ " if button.name == "run_projection" else ""
        title = both if is_menu else {"en-US": mark + button.label, "ko": mark + button.label_ko}
        _node(parent, name, URL=command_url(button.name), Title=title, Context=_CALC)


def _node(parent: etree._Element, name: str, **properties: Text) -> etree._Element:
    node = etree.SubElement(parent, "node", {f"{_OOR}name": name, f"{_OOR}op": "replace"})
    for key, text in properties.items():
        prop = etree.SubElement(node, "prop", {f"{_OOR}name": key, f"{_OOR}op": "fuse"})
        for language, value in (text if isinstance(text, dict) else {"": text}).items():
            etree.SubElement(prop, "value", {_LANGUAGE: language} if language else {}).text = value
    return node
