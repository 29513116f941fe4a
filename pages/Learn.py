"""Lessons to project, on the small sample. Every picture comes from a run of the solvers."""

import streamlit as st

from pages.ui import formulations, shell
from pages.ui.lessons import congestion, cuts, lines, methods
from pages.ui.lessons.classroom import Classroom, classroom_city
from pages.ui.session import Session

LESSONS = {
    "1. What a hub line is": lines.what_it_is,
    "2. Beat the solver": lines.beat_the_solver,
    "3. Benders, step by step": methods.benders,
    "4. ALNS, step by step": methods.alns,
    "5. Congestion": congestion.lesson,
    "6. Why a cut must be valid": cuts.lesson,
    "The five models": formulations.lesson,
}


def page(session: Session) -> None:
    titles, asked = list(LESSONS), session.link.get("lesson", "1")
    first = int(asked) - 1 if asked in map(str, range(1, len(titles) + 1)) else 0
    st.session_state.setdefault("lesson", titles[first])
    with st.sidebar:
        title = st.radio("Lesson", titles, key="lesson")
        st.caption(
            f"To start a class here, add `/Learn?lesson={titles.index(title) + 1}` to the server's "
            "address. To start them at a design of your choice, add a sample and settings, such as "
            "`/?sample=classroom&alpha=0.3`."
        )
    st.header(title.partition(". ")[2] or title, anchor=False)
    LESSONS[title](Classroom(session))


shell.run("Learn", page, classroom_city())
