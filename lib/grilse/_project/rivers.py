"""The rivers that an order covers, each one's settings, and those passed to the region."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from grilse._project import catalogue
from grilse._project.catalogue import RIVER
from grilse._project.config import FILE, TITLE_BLOCK
from grilse._project.request import Order
from grilse.errors import InputError
from grilse.inputs import Records

_NOT_ASSUMED = ("river", "data", "year", "language", *TITLE_BLOCK)


def each(
    order: Order, records: Records, note: Callable[[str], object] = lambda _: None
) -> dict[str, Order]:
    """The river notebook's order for each river, with that river's own values.

    `records` has every year. `note` is told of each river's table that is not used.
    """
    own = _own_values(order, records, note)
    return {
        river: replace(order, values=order.values | own.get(river, {}))
        for river in _wanted(order, records)
    }


def for_region(region: Order, rivers: Mapping[str, Order]) -> dict[str, Any]:
    """The parameters that tell a region how its rivers' own reports differ from it."""
    usual = _usual_assumptions(region)
    settings = {name: own for name, order in rivers.items() if (own := _differences(order, usual))}
    edited = any(order.notebook.has_other_code for order in rivers.values())
    return {"river_settings": settings, "river_is_edited": edited}


def only(order: Order) -> str | None:
    """The order's river if it has just one, to which a file with no river column belongs."""
    rivers = (order.river_reports or order).rivers
    return rivers[0] if len(rivers) == 1 else order.values.get("river")


def _wanted(order: Order, records: Records) -> list[str]:
    if order.rivers:
        return list(dict.fromkeys(map(records.resolve, order.rivers)))
    given = records.given.values() if order.own_rivers else ()
    own = {river for rows in given if "river" in rows for river in rows["river"].unique()}
    return [river for river in records.river_names if river in own] or records.river_names


def _own_values(
    order: Order, records: Records, note: Callable[[str], object]
) -> dict[str, dict[str, Any]]:
    own: dict[str, dict[str, Any]] = {}
    for name, values in order.by_river.items():
        try:
            river = records.resolve(name)
        except InputError as error:
            if order.other_data:
                note(f'[river."{name}"] of {FILE} is not used with this data.')
                continue
            raise InputError(f'{FILE}, [river."{name}"]: {error}') from None
        if own.setdefault(river, values) is not values:
            raise InputError(f"{FILE} has two tables for {river}. Join them.")
    return own


def _usual_assumptions(region: Order) -> dict[str, Any]:
    """The settings that the region uses for a river that has none of its own."""
    bundled = Order(catalogue.bundled(RIVER), {})
    return {
        name: (region if name in region.notebook.declared else bundled).setting(name)
        for name in bundled.notebook.declared
        if name not in _NOT_ASSUMED
    }


def _differences(river: Order, usual: dict[str, Any]) -> dict[str, Any]:
    """The river's settings that differ from `usual`, including defaults edited in its notebook."""
    # A default that is computed, such as 2 / 3, is not known until the notebook runs.
    known = [n for n, each in river.notebook.declared.items() if each.default is not ...]
    own = {name: river.setting(name) for name in usual if name in (*known, *river.values)}
    return {name: value for name, value in own.items() if value != usual[name]}
