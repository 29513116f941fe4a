"""Puts the dashboard and the samples inside the wheel's `hubline` package.

At the top level of site-packages, names like `pages` and `data` would collide with other projects.
"""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleDashboard(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        for path in ("app.py", "pages", ".streamlit", "data/samples"):
            build_data["force_include"][path] = f"hubline/_bundle/{path}"
