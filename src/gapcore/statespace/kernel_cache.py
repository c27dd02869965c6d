"""Where compiled code is kept, and the notice that something is being compiled."""

import hashlib
import logging
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import platformdirs

ENGINE = Path(__file__).parent
COMPILING = (
    "Compiling for this processor. The code is kept, so later runs of this model start sooner."
)


@cache
def cache_folder(package: Path) -> str:
    """A writable folder for this state of the package and the engine; empty if there is none."""
    digest = hashlib.sha256()
    for path in sorted({*package.glob("*.py"), *ENGINE.glob("*.py")}):
        digest.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
    name, beside = f"kernels-{digest.hexdigest()[:16]}", package / "__pycache__"
    homes = [os.environ.get("NUMBA_CACHE_DIR"), beside, platformdirs.user_cache_dir("gapcore")]
    for home in map(Path, filter(None, homes)):
        try:
            (home / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=home / name).close()
        except OSError:
            continue
        if home == beside:  # other installations may share the other two places
            for superseded in set(home.glob("kernels-*")) - {home / name}:
                shutil.rmtree(superseded, ignore_errors=True)
        return str(home / name)
    return ""


@cache
def announce_compiling() -> None:
    """Say so once in a process. Unless logging is configured, that goes to standard error."""
    logging.getLogger("gapcore").warning(COMPILING)
