import os
import time
from functools import partial

import numpy as np
import pytest

import gapcore as gc
from gapcore.errors import EstimationError, InputError, MissingColumn
from gapcore.models.many import fit_many

FITS = {
    "no column": partial(gc.estimate, gc.example_data(), "hp", column="output"),
    "singular": partial(np.linalg.inv, np.zeros((2, 2))),
    "sound": partial(gc.estimate, gc.example_data(), "hp"),
}


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_fit_without_a_result_keeps_its_reason_and_stops_no_other(jobs):
    found = {attempt.name: attempt for attempt in fit_many(FITS, jobs)}
    assert [found[name].status for name in FITS] == ["skipped", "failed", "estimated"]
    assert found["sound"].required().series.equals(FITS["sound"]().series)
    error = found["no column"].error
    assert isinstance(error, MissingColumn) and error.reason.startswith("needs the column 'output'")
    with pytest.raises(InputError, match="the fit no column: hp needs"):
        found["no column"].required()
    with pytest.raises(EstimationError, match="LinAlgError"):
        found["singular"].required()


def test_a_worker_that_dies_costs_only_its_own_fit():
    fits = {"still running": partial(time.sleep, 1), "fatal": partial(os._exit, 1)}
    fits |= dict.fromkeys("abcde", int)
    attempts = list(fit_many(fits, jobs=2))
    assert sorted(one.name for one in attempts) == sorted(fits)
    (failed,) = (one for one in attempts if one.error)
    assert failed.name == "fatal" and "ended early" in str(failed.error)


@pytest.mark.parametrize("jobs", [1, 2])
def test_fits_are_taken_only_as_they_can_be_started(jobs):
    fits = ((str(number), partial(int, number)) for number in range(100))
    next(fit_many(fits, jobs))
    assert len(list(fits)) >= 100 - 2 * jobs
