"""Reading model files and translating them into specs."""

import re

import pytest
from support.eucam import LAST, NAWRU, TFP

from gapcore.errors import InputError
from gapcore.eucam.model_file import read_model
from gapcore.eucam.models import nawru_keys, tfp_keys


@pytest.fixture
def keys(tmp_path):
    def translate(content, kind=nawru_keys, notes=None):
        path = tmp_path / "model.nml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return kind(read_model(path), LAST, [] if notes is None else notes)

    return translate


def test_a_nawru_file_becomes_the_keys_it_describes(keys):
    spec = keys(NAWRU)
    assert (spec["trend"], spec["cycle"], spec["likelihood"]) == (
        "local-linear",
        "ar2",
        "conditional",
    )
    assert spec["anchor"] == {"value": 6.25, "horizon": 8, "periods": 2}
    assert spec["bounds"]["slope_var"] == [0.004, 0.05]
    assert spec["fixed"] == {"ddprod1": 0}
    assert spec["phillips"]["intercept_in_cycle"]
    assert spec["phillips"]["regressors"] == [
        {"name": "ddprod1", "column": "productivity_growth", "diff": 1, "lag": 1, "demean": True},
        {"name": "dum1", "dummy": {2020: 1, 2021: -0.5}, "demean": True},
    ]


def test_the_sample_starts_in_startyear(result):
    assert str(result.parts["nawru"].series.index[0]) == "2000"
    assert str(result.parts["tfp"].series.index[0]) == "2002"


def test_priors_follow_program_gaps_conventions(keys):
    priors = keys(TFP, tfp_keys)["priors"]
    assert priors["cycle_var"] == {"kind": "inverse-gamma", "shape": 4, "scale": 0.0002}
    assert priors["cycle_period"] == {"kind": "beta", "a": 2, "b": 8, "lower": 2, "upper": 30}
    assert priors["damping"]["sd"] == 0.25 and "scaled_by" not in priors["damping"]
    assert priors["loading_0"]["sd"] == pytest.approx(50)
    assert priors["loading_0"]["scaled_by"] == "indicator_var"


@pytest.mark.parametrize(
    "content",
    [
        NAWRU.encode("utf-16"),
        NAWRU.encode("utf-8-sig"),
        NAWRU.replace("\n", "\r\n"),
        NAWRU.upper(),
        NAWRU.replace("&end", "/"),
        NAWRU.replace("'", "\u2019"),
        NAWRU.replace("Inter = 2", "Inter = 2 ! it's backward / looking"),
        NAWRU.replace("uP(0) + uG(0)", "uG(0)+uP (0)"),
        f"Länder's notes\n{NAWRU}".encode("cp1252"),
        f"! Безработица\n{NAWRU}".encode("cp1251"),
    ],
    ids=range(10),
)
def test_spelling_and_encoding_do_not_matter(keys, content):
    assert keys(content) == keys(NAWRU)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("+ aw(0)", "+ aw(0) + 2*uG(-7)", "the term 2*ug(-7) is not recognised"),
        ("+ phiG2*uG(-2)", "- phiG2*uG(-2)", "'uG(0) = phiG1*uG(-1) - phiG2*uG(-2) + auG(0)'"),
        ("uP(0) + uG(0)", "uP(0) + uG(0) + uG(0)", "the term ug(0) is not"),
        ("uP(0) + uG(0)", "uP(0)", "lacks the term ug(0)"),
        (" shocks", " states(4) = 'x(0) = x(-1)'\n shocks", "'x(0) = x(-1)' is not supported"),
        ("sqrt(VuG)", "VuG", "only sqrt(vug)"),
        ("CONST,DDPROD1", "CONST", "ddprod1, which is not listed"),
        ("(2020)1", "(2020)", "is no name, nor a dummy"),
        ("= Vw ", "= Vx ", "&prior has no line for it"),
        ("hyp(3,3) = 0.004", "hyp(3,3) = 0.4", "lower bound of Vuslope"),
        ("hyp(3,3) = 0.004", "hyp(3,3) = 0,004", "&prior"),
        ("hyp(3,3) = 0.004", "hyp(3,3) = small", "must be one number"),
        ("hyp(3,3) = 0.004", "", "Vuslope needs hyp(1,3) to hyp(4,3)"),
        ("hyp(3,3)", "hyp(3,300000000)", "too large"),
        ("6.25 8", "6,25 8", "Anchor takes a value and a horizon"),
        ("Inter = 2", "Inter = 3", "Inter = 3 is not supported"),
        ("Inter = 2", "Inter = 2 Inter = 1", "inter is set twice"),
        ("Frequency = 1", "Frequency = 4", "only annual"),
        ("&GAP", "&other", "&GAP is missing"),
        ("uG(0)'", "uG(0)", "quotation mark"),
    ],
)
def test_errors_name_the_file_and_the_cause(keys, old, new, message):
    assert old in NAWRU
    with pytest.raises(InputError, match=f"model.nml.*{re.escape(message)}"):
        keys(NAWRU.replace(old, new, 1))


def test_a_file_cut_anywhere_is_refused(keys):
    for length in range(0, len(NAWRU) - 2, 53):
        with pytest.raises(InputError, match=r"model\.nml"):
            keys(NAWRU[:length])


def test_an_equation_is_never_evaluated(keys, tmp_path):
    marker = tmp_path / "ran"
    with pytest.raises(InputError, match="not supported"):
        keys(NAWRU.replace("+ aw(0)", f'+ aw(0) + open("{marker}","w").write("x")'))
    assert not marker.exists()


def test_a_dummy_outside_the_sample_is_left_out_with_a_note(keys):
    notes = []
    spec = keys(NAWRU.replace("(2020)1(2021)-0.5", "(1980)1"), notes=notes)
    assert "dum1" not in spec["bounds"] and len(spec["phillips"]["regressors"]) == 1
    assert "dum1 is zero throughout" in notes[0]
