"""Settings that suit a city, for the dashboard to start from."""

from typing import Any

import numpy as np

from hubline.city import City

_SECONDS = 5.0


def usual_options(model: str, city: City) -> dict[str, Any]:
    """Without those that the zones' table gives."""
    options = _BY_MODEL[model](city) | {"time_limit": _SECONDS * (1 if city.size <= 400 else 4)}
    return {name: value for name, value in options.items() if name not in city.columns}


def _lines(city: City) -> dict[str, Any]:
    travelling = city.total_trips - float(city.trips.trace()) or 1.0
    mean_time = float(np.einsum("ij,ij", city.trips, city.times)) / travelling
    minute = 1.0 if city.geographic and 12 <= mean_time <= 60 else _rounded(mean_time / 30, 1)
    lines = 1 if city.size < 20 else 2 if city.size < 60 else 3
    stations = min(city.size, 5 if city.size < 20 else 8 if city.size < 200 else 12)
    activity = city.trips.sum(axis=0) + city.trips.sum(axis=1)
    length = 2.2 * float(activity @ city.lengths @ activity / activity.sum() ** 2) or 1.0
    station_cost = float(np.nanmedian(city.columns.get("hub_cost", 60.0)))
    track_cost = (
        40.0
        if city.geographic and length < 150
        else _rounded((station_cost or 60) * 15 / length, 1)
    )
    return {
        "lines": lines,
        "max_hubs": stations,
        "alpha": 0.4,
        "access_time": _rounded(3 * minute, 2),
        "exit_time": minute,
        "transfer_time": _rounded(4 * minute, 2),
        "hub_cost": station_cost,
        "link_cost": track_cost,
        "budget": _rounded(lines * (stations * station_cost + length * track_cost), 2),
    }


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


_BY_MODEL = {"lines": _lines}
