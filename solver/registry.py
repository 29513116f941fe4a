from solver.errors import InputError
from solver.lines.model import LINES
from solver.model import Model
from solver.options import suggest

MODELS = {model.name: model for model in (LINES,)}


def model_named(name: str) -> Model:
    if name not in MODELS:
        raise InputError(f"There is no model {name!r}. {suggest(name, list(MODELS))}")
    return MODELS[name]
