"""The workflow against the release's, in wall time on all cores, from nothing compiled or made.

Our run has two stages: the release's eight studies, then the rest. The second stage typesets the
paper again, so the sum is a little more than one run would take.
"""

from collections.abc import Iterator

from timing import Ratio
from trees import Cost, ours_and_release

_SNAKEMAKE = ("-m", "snakemake", "--cores", "all", "--config", "require_all_data=true")


def run() -> Iterator[Ratio]:
    with ours_and_release() as (ours, release):
        studies = sorted(path.stem for path in release.folder.glob("config/studies/*.yaml"))
        eight = ours.python(*_SNAKEMAKE, f"studies=[{','.join(studies)}]")
        rest, theirs = (tree.python(*_SNAKEMAKE) for tree in (ours, release))
        yield _ratio("the release's studies", [eight], theirs, at_most=0.5)
        yield _ratio("the whole replication", [eight, rest], theirs, at_most=1)


def _ratio(name: str, stages: list[Cost], theirs: Cost, at_most: float) -> Ratio:
    wall = sum(stage.wall for stage in stages)
    detail = f"{wall / 60:.1f} min against {theirs.wall / 60:.1f} min"
    return Ratio(f"{name}: ours / the release's", wall / theirs.wall, detail, at_most=at_most)
