import numpy as np
import pytest

from rangeguard import Admm, Scp, StopReason, linearize
from team import LINKS, SPOOF, SPOOFED, distances, truth_at


def problem(dim, size=1.0):
    error = np.zeros((7, dim))
    error[SPOOFED] = size * SPOOF[:dim]
    return truth_at(0, dim) + error, distances(truth_at(0, dim)), error


@pytest.mark.parametrize("dim", [2, 3])
def test_scp_recovers_the_error(dim):
    reported, ranges, error = problem(dim)
    scp = Scp(dim=dim)
    assert scp.corrections().shape == (0, dim)
    result = scp.solve(reported, LINKS, ranges, tolerance=1e-4)
    assert result.converged and result.reason is StopReason.converged
    assert result.steps > 1 and result.primal_residual <= 1e-4
    assert scp.corrections() == pytest.approx(-error, abs=0.01)


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize("rho", [None, 5.0])
def test_admm_solves_the_linear_system(dim, rho):
    reported, ranges, error = problem(dim, size=0.01)
    jacobian = linearize(reported, LINKS, ranges)
    assert jacobian.residual() == pytest.approx(ranges - distances(reported))
    admm = Admm(dim=dim, rho=rho)
    admm.start(jacobian)
    assert admm.solve(1e-3).converged
    assert jacobian.to_dense() @ admm.corrections().ravel() == pytest.approx(jacobian.residual(), abs=1e-3)
    assert admm.corrections() == pytest.approx(-error, abs=0.005)


def test_admm_stops_at_its_cap_and_goes_on():
    reported, ranges, error = problem(3)
    admm = Admm()
    admm.start(linearize(reported - 0.9 * error, LINKS, ranges), corrections=-0.9 * error)
    result = admm.solve(1e-9, max_iterations=3)
    assert (result.converged, result.reason, result.iterations) == (False, StopReason.max_iterations, 3)
    admm.iterate(300)
    assert admm.corrections() == pytest.approx(-error, abs=0.05)


def test_misuse_is_refused():
    reported, ranges, _ = problem(3)
    with pytest.raises(RuntimeError, match="start"):
        Admm().solve()
    for call, words in [
        (lambda: linearize(reported, LINKS, ranges[1:]), "ranges must have shape"),
        (lambda: linearize(reported[:3], LINKS, ranges), "only 3 positions"),
        (lambda: linearize(reported, -LINKS, ranges), "links must hold whole numbers"),
        (lambda: Admm(dim=2).start(linearize(reported, LINKS, ranges)), "dim=2"),
        (lambda: Admm().start(linearize(reported, LINKS, ranges), reported[1:]), "corrections must have shape"),
        (lambda: Admm(rho=-1), "rho"),
        (lambda: Scp(dim=2).solve(reported, LINKS, ranges), "reported must have shape"),
        (lambda: Scp().solve(reported, LINKS, ranges, tolerance=0), "tolerance"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()


def test_an_empty_problem_has_no_corrections():
    scp = Scp()
    scp.solve([], [], [])
    assert scp.corrections().shape == (0, 3)
