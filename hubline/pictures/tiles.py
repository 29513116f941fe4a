"""Street tiles for a paper map, where they can be reached."""

import io
import math
import os
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

from PIL import Image

from hubline.version import __version__

_OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_SIDE = 256
_MOST_ACROSS = 6


class Tiles(NamedTuple):
    image: Any
    extent: tuple[float, float, float, float]
    credit: str


def fetch_tiles(west: float, south: float, east: float, north: float) -> Tiles | None:
    """The bounds are in Mercator degrees. None if a tile cannot be had."""
    address = os.environ.get("HUBLINE_TILES", _OPENSTREETMAP)
    if address == "off":
        return None
    span = max(east - west, north - south)
    zoom = max(0, min(18, int(math.log2(360 * _MOST_ACROSS / span))))
    step = 360 / 2**zoom

    def numbers(low: float, high: float) -> range:
        return range(max(0, int(low // step)), min(2**zoom, int(high // step) + 1))

    columns, rows = numbers(west + 180, east + 180), numbers(180 - north, 180 - south)
    image = Image.new("RGB", (_SIDE * len(columns), _SIDE * len(rows)))

    def paste(cell: tuple[int, int]) -> None:
        url = address.format(z=zoom, x=cell[0], y=cell[1])
        request = urllib.request.Request(url, headers={"User-Agent": f"Hubline/{__version__}"})
        with urllib.request.urlopen(request, timeout=4) as response:
            tile = Image.open(io.BytesIO(response.read())).resize((_SIDE, _SIDE))
        image.paste(tile, (_SIDE * (cell[0] - columns[0]), _SIDE * (cell[1] - rows[0])))

    cells = [(x, y) for x in columns for y in rows]
    try:
        paste(cells[0])
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(paste, cells[1:]))
    except (OSError, ValueError, LookupError):
        return None
    left, top = columns[0] * step - 180, 180 - rows[0] * step
    extent = left, left + len(columns) * step, top - len(rows) * step, top
    credit = os.environ.get("HUBLINE_TILES_CREDIT", "© OpenStreetMap contributors")
    return Tiles(image, extent, f"Base map: {credit}.")
