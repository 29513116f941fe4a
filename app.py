"""Hubline's dashboard. It opens on the Design page."""

from pages.ui import design, shell

shell.run("Design", design.page)
