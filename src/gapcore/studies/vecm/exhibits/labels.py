"""The names and line styles of the study's intervals and designs."""

from gapcore.results import style

INTERVALS = {
    "delta": "Delta method",
    "direct": "Direct bootstrap",
    "hall": "Hall bootstrap",
    "posterior": "Posterior",
    "shifted-posterior": "Shifted posterior",
}
REPLICATION_MODE = {
    "direct-artificial": "Direct, replication mode",
    "hall-artificial": "Hall, replication mode",
}
LINES = {
    "delta": {"color": style.RED, "linestyle": ":"},
    "direct": {"color": style.BLUE, "linestyle": "-"},
    "hall": {"color": style.GREEN, "linestyle": "--"},
    "posterior": {"color": style.PURPLE, "linestyle": "-."},
    "shifted-posterior": {"color": style.ORANGE, "linestyle": "-"},
}
DGPS = {
    "small_root": "Small root",
    "large_root": "Large root",
    "common_cycle": "Common cycle",
    "near_unit_root": "Root of 0.97",
    "fitted_us": "Fitted US model",
}
SOURCE = "Schreiber (2016)"
