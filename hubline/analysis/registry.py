from collections.abc import Callable
from typing import TYPE_CHECKING

from hubline.analysis.base import Analysis
from hubline.analysis.depots import DepotsAnalysis
from hubline.analysis.hubs import HubsAnalysis
from hubline.analysis.lines import LinesAnalysis

if TYPE_CHECKING:
    from hubline.scenario import Scenario

ANALYSES: dict[str, Callable[["Scenario"], Analysis]] = {
    "lines": LinesAnalysis,
    "multi-hub": HubsAnalysis,
    "single-hub": HubsAnalysis,
    "sparse-hub": HubsAnalysis,
    "depots": DepotsAnalysis,
}
