"""From a table of prices, as people have one, to returns."""

import datetime
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from evolab.arrays import Floats, without_pandas
from evolab.words import count, listed

DATE_HEADINGS = {
    "date",
    "dates",
    "datetime",
    "day",
    "week",
    "month",
    "year",
    "time",
    "timestamp",
    "period",
}
DATE_FORMATS = [
    "%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%Y %m", "%m %Y", "%Y%m%d", "%Y",
    "%b %d %Y", "%d %b %Y", "%d %b %y", "%b %Y", "%b %y", "%B %d %Y", "%d %B %Y", "%B %Y",
]  # fmt: skip


def price_table(table: Any) -> tuple[list[str] | None, Floats]:
    """The assets' names if it has any, and their prices, oldest first, with NaN for a gap."""
    dates: Sequence[Any] = ()
    if hasattr(table, "columns") and hasattr(table, "isna"):
        is_dated = table.index.dtype.kind not in "iuf" or _says_dates(table.index.name)
        dates = list(table.index) if is_dated else ()
        columns = {name: without_pandas(column) for name, column in table.items()}
    elif getattr(getattr(table, "dtype", None), "names", None):
        columns = {name: table[name].tolist() for name in table.dtype.names}
    elif isinstance(table, Mapping):
        columns = {name: list(without_pandas(column)) for name, column in table.items()}
    else:
        return None, _as_prices(table, "table")
    for name in list(columns):
        if _holds_dates(name, columns[name]):
            dates = columns.pop(name)
    if len({len(column) for column in columns.values()}) != 1:
        raise ValueError("table must have a column of prices for each asset, all of one length.")
    prices = np.column_stack([_as_prices(column, repr(name)) for name, column in columns.items()])
    names = list(map(str, columns)) if any(isinstance(name, str) for name in columns) else None
    return names, prices[oldest_first(dates)] if len(dates) else prices


def _says_dates(heading: object) -> bool:
    return str(heading).strip().casefold() in DATE_HEADINGS


def _holds_dates(heading: object, column: Sequence[Any]) -> bool:
    if _says_dates(heading):
        return True
    return any(isinstance(one, datetime.date | np.datetime64) for one in column[:1]) or (
        all(isinstance(one, str) for one in column) and bool(readings_of(column))
    )


def _as_prices(values: Any, name: str) -> Floats:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold prices, and nothing else ({error}).") from None


def oldest_first(dates: Sequence[Any]) -> list[int]:
    """The rows in order of date. A table that is newest first would turn every gain into a loss."""
    readings = readings_of(dates) if isinstance(dates[0], str) else [list(dates)]
    if not readings and any(readings_of([text]) for text in dates):
        odd = next((text for text in dates if not readings_of([text])), dates[-1])
        raise ValueError(f"{odd!r} is not a date like the others. Mend its row, or delete it.")
    if not readings or any(one != one for one in readings[0]):
        warnings.warn(
            f"Dates such as {dates[0]!r} could not all be read, so the first row is taken to be "
            "the oldest.",
            stacklevel=4,
        )
        return list(range(len(dates)))
    orders = [sorted(range(len(dates)), key=reading.__getitem__) for reading in readings]
    as_they_stand = [order for order in orders if sorted(order) in (order, order[::-1])]
    orders = as_they_stand or orders
    if any(order != orders[0] for order in orders):
        raise ValueError(
            f"Dates such as {dates[0]!r} could have the day or the month first. Write them as "
            "2031-12-25, or sort the rows."
        )
    if len(set(readings[0])) < len(dates):
        raise ValueError(
            "The same date has several rows. The table needs one row for each date, and a column "
            "for each asset."
        )
    return orders[0]


def readings_of(texts: Sequence[str]) -> list[list[Any]]:
    """The dates under each format that fits them all."""
    with suppress(ValueError, TypeError):
        return [[datetime.datetime.fromisoformat(text).replace(tzinfo=None) for text in texts]]
    words = [str(text).translate(str.maketrans("-/.,", "    ")).strip() for text in texts]
    readings = []
    for form in DATE_FORMATS:
        with suppress(ValueError):
            readings.append([datetime.datetime.strptime(text, form) for text in words])
    return readings


def returns_of(prices: Floats, names: Sequence[str] | None) -> Floats:
    if prices.ndim != 2 or not prices.size:
        raise ValueError("table must have a row for each date and a column for each asset.")
    names = names or [f"column {k}" for k in range(prices.shape[1])]
    impossible = np.argwhere((prices <= 0) | np.isinf(prices))
    if len(impossible):
        row, k = impossible[0]
        raise ValueError(
            f"{names[k]} has a price of {prices[row, k]:g}, and a price must be above 0. If these "
            "are returns, use Portfolio(their means, their covariance)."
        )
    prices = prices[~np.isnan(prices).all(axis=1)]
    gaps = np.isnan(prices)
    complete = prices[~gaps.any(axis=1)]
    gappy = listed(
        [names[k] for k in (-gaps.sum(axis=0)).argsort(kind="stable") if gaps[:, k].any()]
    )
    if len(complete) < 3:
        cause = f" Prices are missing for {gappy}." if gaps.any() else ""
        raise ValueError(f"A variance needs 3 full rows of prices, not {len(complete)}.{cause}")
    if gaps.any():
        warnings.warn(
            f"Prices are missing for {gappy}, so only {len(complete)} of {count(len(prices), 'row')} "
            "are used. To use more, leave those assets out.",
            stacklevel=3,
        )
    return np.asarray(complete[1:] / complete[:-1] - 1)
