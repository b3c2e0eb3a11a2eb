"""Free sizes, claims, and the way back from CasADi."""

import math

import casadi
import pytest

import ovalpack


def test_a_sum_of_sizes_is_found_polished_and_compared():
    two = ovalpack.Instance([{"r": 1, "count": 2}], container="unit-square")
    best = ovalpack.solve(two, free_sizes=True, claim="0.585786", effort=2)
    assert best.summary["claim"]["outcome"] == "ties"
    polished = ovalpack.polish(best, free_sizes=True)
    assert polished.summary["sum_of_sizes"] == pytest.approx(2 - math.sqrt(2), abs=1e-14)
    report = ovalpack.verify(polished, claim="0.5857", free_sizes=True)
    assert report.to_dict()["claim"]["outcome"] == "ties" and "ties 0.5857" in str(report)
    with pytest.raises(ovalpack.InputError, match="free_sizes=True"):
        ovalpack.verify([[0.2, 0.2, 0.2], [0.7, 0.7, 0.3]], container="unit-square", claim=0.5)
    unequal, given = (
        ovalpack.Instance([{"r": 1}, {"r": 2}], "circle"),
        {"shape": "circle", "radius": 4},
    )
    with pytest.raises(ovalpack.InputError, match="free_sizes=True"):
        ovalpack.solve(unequal, container=given, claim=3)


def test_casadi_solves_an_exported_model_and_its_answer_is_verified(tmp_path):
    path = str(tmp_path / "m.nl")
    two = ovalpack.Instance([{"r": 1, "count": 2}], container="unit-square")
    ovalpack.export(two, path, free_sizes=True, inline=True)
    nl = casadi.NlpBuilder()
    nl.import_nl(path)
    problem = {"x": casadi.vertcat(*nl.x), "f": nl.f, "g": casadi.vertcat(*nl.g)}
    solver = casadi.nlpsol("s", "ipopt", problem, {"ipopt.bound_relax_factor": 0})
    x = solver(x0=nl.x_init, lbx=nl.x_lb, ubx=nl.x_ub, lbg=nl.g_lb, ubg=nl.g_ub)["x"]
    report = ovalpack.verify(ovalpack.from_values(path, x), tol=1e-7, free_sizes=True)
    assert report and report.to_dict()["sum_of_sizes"] == pytest.approx(2 - math.sqrt(2))
    with pytest.raises(ovalpack.InputError, match="2 values"):
        ovalpack.from_values(path, [1, 2])
