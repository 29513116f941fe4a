"""Design rapid-transit lines from a city's zones and trips. The names below are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hubline.version import __version__

if TYPE_CHECKING:
    from hubline.api import evaluate, solve
    from hubline.city import City
    from hubline.reading import load_city
    from hubline.scenario import Scenario
    from hubline.scenario_file import load_scenario
    from solver.errors import InputError
    from solver.monitor import Progress

__all__ = [
    "City",
    "InputError",
    "Progress",
    "Scenario",
    "__version__",
    "evaluate",
    "load_city",
    "load_scenario",
    "solve",
]

# Each name loads on first use, so that no command pays for the libraries of another.
_HOMES = {
    "City": "hubline.city",
    "InputError": "solver.errors",
    "Progress": "solver.monitor",
    "Scenario": "hubline.scenario",
    "evaluate": "hubline.api",
    "load_city": "hubline.reading",
    "load_scenario": "hubline.scenario_file",
    "solve": "hubline.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hubline' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
