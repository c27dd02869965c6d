"""The workflow against the release's, in wall time on all cores, from nothing compiled or made.

Our run has two stages: the release's eight studies, then the rest. The second stage typesets the
paper again, so the sum is a little more than one run would take.
"""

from collections.abc import Iterator

from timing import Ratio
from trees import ours_and_release

_SNAKEMAKE = ("-m", "snakemake", "--cores", "all", "--config", "require_all_data=true")


def run() -> Iterator[Ratio]:
    with ours_and_release() as (ours, release):
        studies = sorted(path.stem for path in release.folder.glob("config/studies/*.yaml"))
        theirs = release.python(*_SNAKEMAKE).wall
        eight = ours.python(*_SNAKEMAKE, f"studies=[{','.join(studies)}]").wall
        detail = f"{eight / 60:.1f} min against {theirs / 60:.1f} min"
        yield Ratio(
            "the release's studies: ours / the release's", eight / theirs, detail, at_most=0.5
        )
        whole = eight + ours.python(*_SNAKEMAKE).wall
        detail = f"{whole / 60:.1f} min against {theirs / 60:.1f} min"
        yield Ratio(
            "the whole replication: ours / the release's", whole / theirs, detail, at_most=1
        )
