"""One model solved over a grid of one or two parameters."""

from hubline.sweeps.result import Sweep
from hubline.sweeps.running import sweep

__all__ = ["Sweep", "sweep"]
