"""Lessons 3 and 4."""

import math
from itertools import accumulate
from typing import Any

import streamlit as st

from hubline.analysis.base import Figure
from hubline.pictures import colours
from hubline.pictures.chart import Chart, Series
from hubline.pictures.drawing import Dot
from hubline.wording import number
from pages.ui import show
from pages.ui.lessons.classroom import LINE, Classroom, question

_MOST_ROUNDS, _STEPS = 30, 600


def benders(room: Classroom) -> None:
    runs = {
        loop: room.solve(
            hubs=4, method="benders", benders_loop=loop, iterations=_MOST_ROUNDS, **LINE
        ).result
        for loop in ("multi-cut", "single-cut")
    }
    left, right = st.columns([3, 2], gap="medium")
    with right:
        st.write(
            "A **master** proposes the line that looks best under the cuts so far. Routing the "
            "trips gives its true cost, and **cuts** correct the master."
        )
        loop = st.segmented_control(
            "Cuts", list(runs), default="multi-cut", required=True, label_visibility="collapsed"
        )
        rounds = runs[loop].details["rounds"]
        step = st.slider("Round", 1, max(2, len(rounds)), key=f"round-{loop}")
        this = rounds[min(step, len(rounds)) - 1]
        true = [Figure("Its true total", this["objective"] / 60, "h")] if this["objective"] else []
        show.figures([Figure("The master's bound", this["bound"] / 60, "h"), *true])
        st.write(show.literal(_cut_in_words(room, this, loop)))
        series = []
        for order, (name, run) in enumerate(runs.items()):
            bounds = [each["bound"] / 60 for each in run.details["rounds"]]
            series.append(
                Series(f"Bound, {name}", colours.LINES[order], range(1, len(bounds) + 1), bounds)
            )
        totals = [
            each["objective"] / 60 if each["objective"] else math.inf for each in rounds[:step]
        ]
        series.append(
            Series(
                "Best line so far",
                colours.LINES[2],
                range(1, len(totals) + 1),
                list(accumulate(totals, min)),
            )
        )
    with left:
        show.map(room.sketch(this["proposal"]), "lesson", 400)
        show.chart(Chart("steps", "The bounds closing", series, "Round", "Total travel time (h)"))
    with right:
        question(
            "A single cut is the sum of the others. Why does the master learn so much less from it?"
        )


def _cut_in_words(room: Classroom, this: dict[str, Any], loop: str) -> str:
    if not this["proposal"]:
        return "This proposal was a short line and a separate loop, so a cut now forbids that loop."
    if not (cut := this.get("example")):
        return "Every trip saves all that it can, so no cut is needed."
    extras = [
        f"{number(gain)} with {'a station at' if len(zones) == 1 else 'the segment'} "
        f"{room.names(zones, ' – ')}"
        for zones, gain in cut["prices"][:3]
    ]
    more = f", and {len(cut['prices']) - 3} smaller terms" if len(cut["prices"]) > 3 else ""
    text = (
        f"a trip between {room.names(cut['pair'], ' and ')} saves at most {number(cut['free'])} "
        f"minutes, plus {', plus '.join(extras)}{more}."
    )
    return (
        f"One of this round's {this['cuts']} cuts says: {text}"
        if loop == "multi-cut"
        else f"The one cut adds up, over all pairs, statements such as: {text}"
    )


def alns(room: Classroom) -> None:
    options: dict[str, Any] = LINE | {"lines": 2, "max_hubs": 4, "transfer_time": 4}
    steps = room.solve(method="alns", record_steps=_STEPS, iterations=1, **options).result.details[
        "steps"
    ]
    left, right = st.columns([3, 2], gap="medium")
    with right:
        st.write(
            "Each step **removes** some stops and **puts back** others. A worse design is "
            "accepted now and then, less often as the search cools. Operators that do well are "
            "drawn more often."
        )
        number_of = st.number_input("Step", 1, len(steps))
        this = steps[number_of - 1]
        stage = st.segmented_control(
            "Stage",
            ("before", "removed", "trial"),
            default="trial",
            required=True,
            label_visibility="collapsed",
            format_func={
                "before": "Before",
                "removed": "After removal",
                "trial": "After insertion",
            }.__getitem__,
        )
        gone, back = (_missing(this[whole], this["removed"]) for whole in ("before", "trial"))
        verdict = "accepted" if this["accepted"] else "rejected"
        st.write(
            show.literal(
                f"The {this['removal']} removal took out {room.names(gone) or 'nothing'}. The "
                f"{this['insertion']} insertion put in {room.names(back) or 'nothing'}. The "
                f"result was {verdict}."
            )
        )
        show.figures(
            [
                Figure("Saved before", this["saved_before"] / 60, "h"),
                Figure("Saved by the trial", this["saved_by_trial"] / 60, "h"),
            ]
        )
        question("Find a step that accepts a worse design. What would happen if none ever did?")
    drawing = room.sketch(this[stage])
    marked, colour = (back, colours.LINES[2]) if stage == "trial" else (gone, "#cc3311")
    for zone in map(room.city.position, marked):
        drawing.dots.append(
            Dot("Changes", drawing.place(zone), 4, colour, tip=room.city.names[zone])
        )
    shown = steps[::10]
    series = [
        Series(
            name,
            colours.line_colour(n),
            range(1, len(steps) + 1, 10),
            [each["weights"][name] for each in shown],
        )
        for n, name in enumerate(this["weights"])
    ]
    with left:
        show.map(drawing, "lesson", 400)
        show.chart(Chart("steps", "The operators' weights", series, "Step", "Weight"))


def _missing(whole: list[list[str]], part: list[list[str]]) -> list[str]:
    return [
        zone for line, rest in zip(whole, part, strict=True) for zone in line if zone not in rest
    ]
