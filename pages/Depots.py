"""Depots that stock supplies for the network."""

import streamlit as st

from pages.ui import shell, sites_page
from pages.ui.draft import Draft
from pages.ui.session import Session

_GROUPS = {
    "Demand": ("mean_demand", "demand_variation", "demand_variance"),
    "Orders and storage": ("lead_time", "max_order", "storage", "storage_level", "supply_cost"),
}


def page(session: Session) -> None:
    sites_page.page(Draft(session, "depots"), "Find the best depots", _controls)


def _controls(draft: Draft) -> None:
    draft.control("hub_cost", label="Cost of a depot")
    draft.control("delivery_cost")
    left, right = st.columns(2)
    draft.control("order_cost", left)
    draft.control("holding_cost", right, "Holding")
    draft.control("service_level")
    for heading, names in _GROUPS.items():
        with st.expander(heading):
            for name in names:
                draft.control(name)


shell.run("Depots", page)
