"""The general solvers on the successor model, against brute force and the reference."""

import pytest

import fjscore
from fjscore.model import FixedInstance, Job, Jobs, Machine
from tests.support.real_rules import real_instance, real_optimum
from tests.support.shared import reference

PEERS = {"cp-sat": {"workers": 1}, "mip": {}}


@pytest.mark.parametrize("peer", PEERS)
@pytest.mark.parametrize("seed", range(50))
def test_the_peers_prove_the_optimum(seed, peer):
    data = real_instance(seed, most_jobs=6)
    best = real_optimum(data)
    result = fjscore.solve(fjscore.from_dict(data), peer, parameters=PEERS[peer])
    assert result.status == ("infeasible" if best is None else "optimal")
    assert result.objective == (best and pytest.approx(best))


@pytest.mark.parametrize("peer", PEERS)
def test_runs_cut_short_contradict_no_reference_answer(peer):
    for data, known in reference("real-rules")[7::20]:
        instance = fjscore.from_dict(data)
        result = fjscore.solve(instance, peer, 0.3, parameters=PEERS[peer])
        sign = 1 if instance.maximise else -1
        if known["status"] == "infeasible":
            assert result.objective is None
            continue
        assert result.status != "infeasible"
        assert result.objective is None or sign * (known["bound"] - result.objective) > -1e-9
        assert result.bound is None or sign * (result.bound - known["best"]) > -1e-9


@pytest.mark.parametrize("peer", PEERS)
def test_a_model_too_large_to_build_is_refused(peer):
    jobs = Jobs.of(Job(f"J{k}", k, k + 1, needs=50) for k in range(100))
    with pytest.raises(fjscore.InputError, match=r"12,385,000 variables and rows.*auto"):
        fjscore.solve(FixedInstance("tactical", jobs, (Machine("M"),)), peer)
