"""A chart, and a line's strip diagram, in matplotlib."""

import textwrap
from collections.abc import Collection, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from hubline.pictures import colours
from hubline.pictures.chart import Chart
from hubline.pictures.paper import figure_bytes, paper_style
from hubline.wording import number

WIDTH_INCHES = 6.9
_DPI = 170
_NUMBERS = FuncFormatter(lambda value, _: number(value))


def chart_png(chart: Chart) -> bytes:
    names, categories = [series.name for series in chart.series], chart.categories
    height = 2.6
    if chart.kind in ("stacked", "paired"):
        height = min(8.5, 1.15 + 0.27 * len(categories) + 0.12 * (len(names) // 4))
    with paper_style("".join(map(str, (chart.title, *names, *categories)))):
        figure = Figure((WIDTH_INCHES, height), layout="constrained")
        axes = figure.add_subplot()
        figure.suptitle(chart.title, x=0.005, ha="left", fontsize=9, fontweight="bold")
        draw = {"stacked": _bars, "paired": _bars, "heat": _heat}.get(chart.kind, _curves)
        handles = draw(axes, chart)
        if handles and chart.needs_legend:
            columns = 4 if max(map(len, names)) < 22 else 2
            figure.legend(handles, names, loc="outside lower center", ncols=columns, frameon=False)
        return figure_bytes(figure, "png", _DPI)


def _bars(axes: Axes, chart: Chart) -> list:
    categories, handles = chart.categories, []
    filled, share = np.zeros(len(categories)), 0.75 / len(chart.series)
    for order, series in enumerate(chart.series):
        rows = np.array([categories.index(x) for x in series.x], int)
        if chart.kind == "stacked":
            handles.append(axes.barh(rows, series.y, 0.7, filled[rows], color=series.colour))
            filled[rows] += series.y
        else:
            places = rows + (order + 0.5) * share - 0.375
            handles.append(axes.barh(places, series.y, share, color=series.colour))
    axes.set_yticks(
        range(len(categories)), [textwrap.shorten(c, 62, placeholder="…") for c in categories]
    )
    axes.invert_yaxis()
    axes.set_xlabel(chart.y_label)
    axes.xaxis.set_major_formatter(_NUMBERS)
    axes.locator_params("x", nbins=6)
    axes.grid(axis="x", color=colours.BORDER, linewidth=0.5)
    axes.set_axisbelow(True)
    return handles


def _curves(axes: Axes, chart: Chart) -> list:
    handles: list = []
    for series in chart.series:
        if chart.kind == "columns":
            handles.append(axes.bar(series.x, series.y, color=series.colour))
        else:
            style = "steps-post" if chart.kind == "steps" else "default"
            marker = "o" if len(series.x) <= 30 else ""
            handles += axes.plot(
                series.x, series.y, color=series.colour, ds=style, marker=marker, ms=3
            )
            axes.xaxis.set_major_formatter(_NUMBERS)
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    axes.yaxis.set_major_formatter(_NUMBERS)
    axes.grid(axis="y", color=colours.BORDER, linewidth=0.5)
    axes.set_axisbelow(True)
    return handles


def _heat(axes: Axes, chart: Chart) -> list:
    image = axes.imshow([series.y for series in chart.series], origin="lower", aspect="auto")
    axes.set_xticks(range(len(chart.categories)), chart.categories)
    axes.set_yticks(range(len(chart.series)), [series.name for series in chart.series])
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    axes.figure.colorbar(image, label=chart.value_label, format=_NUMBERS)
    return []


def strip_png(names: Sequence[str], interchanges: Collection[int], colour: str) -> bytes:
    """A line's stations in a row, as above a train's door."""
    with paper_style("".join(names)):
        labels = [textwrap.fill(name, 20, max_lines=2, placeholder="…") for name in names]
        figure = Figure((WIDTH_INCHES, 0.5 + 0.04 * min(22, max(map(len, names)))))
        axes = figure.add_axes((0.02, 0, 0.84, 0.3 / figure.get_figheight()))
        axes.axis("off")
        axes.plot([0, len(names) - 1], [0, 0], color=colour, linewidth=5)
        for place, label in enumerate(labels):
            change = place in interchanges
            edge, size = (colours.INK, 10) if change else (colour, 8)
            axes.plot(place, 0, "o", ms=size, mfc=colours.PAPER, mec=edge, mew=2, clip_on=False)
            axes.annotate(
                label,
                (place, 0),
                (2, 8),
                textcoords="offset points",
                rotation=35,
                rotation_mode="anchor",
                fontsize=7.5 if len(names) < 16 else 5.5,
                fontweight="bold" if change else "normal",
            )
        return figure_bytes(figure, "png", _DPI)
