"""What maps and charts on paper share: fonts, literal text, and the file."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager, ft2font
from matplotlib.figure import Figure

from hubline.pictures import colours

FONT = "DejaVu Sans"
# matplotlib's settings are global, and the dashboard serves visitors on threads.
_lock = threading.RLock()


def fonts_for(text: str) -> tuple[list[str], str]:
    """Installed font families that draw the text, and the characters that none has."""
    missing = {c for c in text if c.isprintable() and ord(c) not in _characters(font_file(FONT))}
    families = [FONT]
    for font in font_manager.fontManager.ttflist if missing else ():
        usable = font.style == "normal" and not font.name.startswith(("Last Resort", "cm"))
        if (
            usable
            and missing
            and (found := {c for c in missing if ord(c) in _characters(font.fname)})
        ):
            families.append(font.name)
            missing -= found
    return families, "".join(sorted(missing))


def font_notes(text: str) -> list[str]:
    missing = fonts_for(text)[1]
    if not missing:
        return []
    return [
        f"No installed font has the characters {missing[:20]}, so pictures and PDFs show boxes for "
        "them. Install a font for that script, such as Noto Sans CJK, and delete matplotlib's font "
        "cache."
    ]


@cache
def font_file(family: str, weight: str = "normal") -> str:
    return str(font_manager.findfont(font_manager.FontProperties(family=[family], weight=weight)))


@cache
def _characters(file: str) -> frozenset[int]:
    try:
        return frozenset(ft2font.FT2Font(file).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()


@contextmanager
def paper_style(text: str) -> Iterator[None]:
    style: Any = {
        "font.family": fonts_for(text)[0],
        "font.size": 8,
        "text.parse_math": False,
        "text.color": colours.INK,
        "axes.edgecolor": colours.MUTED,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "svg.fonttype": "none",
        "pdf.fonttype": 42,
    }
    with _lock, matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def figure_bytes(figure: Figure, ending: str, dpi: int) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format=ending, dpi=dpi)
    return file.getvalue()


def printable(text: str) -> str:
    """XML, and so SVG and workbooks, cannot hold control characters."""
    return "".join(c if c >= " " or c == "\n" else " " for c in text)
