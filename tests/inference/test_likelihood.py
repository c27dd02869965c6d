from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.statespace.sarimax import SARIMAX

from gapcore.errors import EstimationError, InputError
from gapcore.inference import likelihood
from gapcore.inference.coordinates import Coordinates
from gapcore.inference.fit_statistics import ljung_box
from gapcore.inference.likelihood import maximise
from gapcore.inference.newton import ascend
from gapcore.inference.parameters import Model, Parameter
from gapcore.inference.run import Run
from gapcore.statespace.simulate import simulate
from gapcore.statespace.stationary import stationary_cov
from gapcore.statespace.system import System


def build(values):
    system = System.zeros(1, 2, len(values["var"]))
    system.design[0, 0] = system.transition[1, 0] = 1
    system.transition[0] = values["phi1"], values["phi2"]
    system.shock_cov[0, 0], system.noise_var[0] = values["var"], values["noise"]
    system.initial_cov[:] = stationary_cov(system.transition, system.shock_cov)
    return system


def ar2(phi=(1.3, -0.7), unit=1.0, **changes):
    truth = {"phi1": phi[0], "phi2": phi[1], "var": unit**2, "noise": 0.0}
    system = build({name: np.array([value]) for name, value in truth.items()})
    y = simulate(system, 200, np.random.default_rng(3))[1][..., 0]
    parameters = (
        Parameter("phi1", 0.5),
        Parameter("phi2", 0.0),
        Parameter("var", y.var(), lower=0, scale=y.var(), is_variance=True),
        Parameter("noise", lower=0, upper=0, is_variance=True),
    )
    changed = tuple(replace(p, **changes.get(p.name, {})) for p in parameters)
    return Model(y, changed, build, stationary=(("phi1", "phi2"),))


@pytest.mark.parametrize("phi", [(1.3, -0.7), (0.3, 0.55), (-1.1, -0.4), (1.75, -0.78)])
def test_estimates_and_standard_errors_match_statsmodels_across_the_triangle(phi):
    model, run = ar2(phi), Run()
    ours = maximise(model, run)
    theirs = SARIMAX(model.y, order=(2, 0, 0)).fit(disp=False, cov_type="approx")
    assert ours.loglik == pytest.approx(theirs.llf, abs=1e-5)
    assert_allclose(ours.theta[:, 0], theirs.params, atol=2e-4)
    assert_allclose([ours.std_errors[name] for name in model.names], theirs.bse, rtol=2e-3)
    assert ours.converged
    assert not run.warnings


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_units_do_not_matter(unit):
    plain, scaled = maximise(ar2(), Run()), maximise(ar2(unit=unit), Run())
    assert_allclose(scaled.theta[:, 0] / [1, 1, unit**2], plain.theta[:, 0], rtol=1e-5)
    assert scaled.std_errors["var"] / unit**2 == pytest.approx(plain.std_errors["var"], rel=1e-3)


def test_a_parameter_at_a_bound_gets_a_flag_and_no_standard_error():
    run = Run()
    fit = maximise(ar2(var={"upper": 0.5}, phi1={"upper": 1.0}), run)
    assert (fit.estimates["var"], fit.estimates["phi1"]) == pytest.approx((0.5, 1.0))
    assert fit.status["var"] == fit.status["phi1"] == "at upper bound"
    assert np.isnan(fit.std_errors["var"])
    assert fit.std_errors["phi2"] > 0
    assert any("var is at its upper bound" in message for message in run.notes)


def test_fixed_and_tied_parameters():
    changes = {"phi1": {"lower": 1.2, "upper": 1.2}, "noise": {"tied_to": ("var", 0.25)}}
    fit = maximise(ar2(**changes), Run())
    assert (fit.estimates["phi1"], fit.status["phi1"]) == (1.2, "fixed")
    assert fit.estimates["noise"] == 0.25 * fit.estimates["var"]
    assert fit.std_errors["noise"] == pytest.approx(0.25 * fit.std_errors["var"])


def test_a_model_with_nothing_free_is_evaluated():
    given = {"phi1": 1.0, "phi2": -0.5, "var": 2.0}
    model = ar2(**{name: {"lower": value, "upper": value} for name, value in given.items()})
    expected = SARIMAX(model.y, order=(2, 0, 0)).loglike(np.array([1.0, -0.5, 2.0]))
    assert maximise(model, Run()).loglik == pytest.approx(expected)


def test_the_outer_product_stands_in_for_an_unusable_hessian(monkeypatch):
    monkeypatch.setattr(likelihood, "derivatives", lambda *_: (None, np.eye(3)[None]))
    model, run = ar2(), Run()
    fit = maximise(model, run)
    theirs = SARIMAX(model.y, order=(2, 0, 0)).fit(disp=False, cov_type="opg")
    assert_allclose([fit.std_errors[name] for name in model.names], theirs.bse, rtol=2e-3)
    assert any("outer product" in message for message in run.notes)


def test_an_unidentified_model_says_so():
    zero = {"lower": 0, "upper": 0}
    noise = {"start": 1.0, "lower": 0.5, "upper": 9.0}
    model, run = ar2(phi1=zero, phi2=zero, noise=noise, var={"lower": 0.5}), Run()
    fit = maximise(replace(model, build=lambda values: build(values | {"noise": 0.0})), run)
    assert np.isnan(list(fit.std_errors.values())).all()
    assert any("do not identify" in message for message in run.notes)


def test_impossible_models_are_refused():
    with pytest.raises(InputError, match="no stationary AR"):
        maximise(ar2(phi1={"lower": 1.5}, phi2={"lower": 0.0}), Run())
    with pytest.raises(EstimationError, match="not defined"):
        maximise(ar2(var={"lower": 0, "upper": 0}), Run())


def test_annealing_finds_a_peak_that_the_starts_miss(monkeypatch):
    monkeypatch.setattr(likelihood, "_ANNEALING_EVALUATIONS", 1500)

    def two_peaks(values):
        system = System.zeros(1, 1, len(values["x"]))
        x = values["x"]
        system.obs_intercept[0, 0] = 3 - np.exp(-(x**2)) - 2.5 * np.exp(-((x - 7) ** 2))
        system.noise_var[:] = 1
        return system

    model, run = Model(np.zeros((1, 1)), (Parameter("x", 0.1, -9, 9),), two_peaks), Run()
    assert maximise(model, Run()).estimates["x"] == pytest.approx(0, abs=1e-4)
    assert maximise(model, run, anneal=True).estimates["x"] == pytest.approx(7, abs=1e-4)
    assert "Annealing found" in run.notes[0]


def test_a_search_that_is_cut_short_has_not_converged():
    def banana(x):
        return -100 * (x[1] - x[0] ** 2) ** 2 - (1 - x[0]) ** 2

    start, wide = np.array([[-1.2], [1.0]]), np.full((2, 1), np.inf)
    assert not ascend(banana, start, -wide, wide, iterations=3).converged[0]
    assert_allclose(ascend(banana, start, -wide, wide).x, 1, atol=1e-4)


@settings(max_examples=50, derandomize=True, deadline=None, database=None)
@given(st.lists(st.floats(0.01, 0.99), min_size=3, max_size=3), st.floats(-1.5, 1.5))
def test_every_point_of_the_box_is_admissible_and_maps_back(shares, lowest_phi1):
    model = ar2(phi1={"lower": lowest_phi1}, var={"upper": 3.0})
    coordinates = Coordinates(model)
    x = coordinates.lower + np.array(shares)[:, None] * (coordinates.upper - coordinates.lower)
    theta = coordinates.to_natural(x)
    assert model.admissible(theta).all()
    assert_allclose(coordinates.from_natural(theta), x, atol=1e-9)


def test_ljung_box_matches_statsmodels():
    errors = np.random.default_rng(1).normal(size=50).cumsum() % 1
    assert_allclose(ljung_box(errors, 7), acorr_ljungbox(errors, [7]).to_numpy()[0])
