"""Each model's analysis."""

from hubline.analysis.base import Analysis
from hubline.analysis.depots import DepotsAnalysis
from hubline.analysis.hubs import HubsAnalysis
from hubline.analysis.lines import LinesAnalysis

ANALYSES: dict[str, type[Analysis]] = {
    "lines": LinesAnalysis,
    "multi-hub": HubsAnalysis,
    "single-hub": HubsAnalysis,
    "sparse-hub": HubsAnalysis,
    "depots": DepotsAnalysis,
}
