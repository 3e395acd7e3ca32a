"""Cores and memory under affinity masks and container quotas."""

import os

import psutil
import pytest

from fjscore.system import resources

V1 = "5:memory:/box\n4:cpu,cpuacct:/box\n3:cpuset:/\n"
PERIOD = {"cpu/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("membership", "files", "cores", "memory"),
    [
        ("", {}, 8, None),
        ("0::/\n", {"cpu.max": "max 100000", "memory.max": "max"}, 8, None),
        ("0::/\n", {"cpu.max": "250000 100000", "memory.max": "1000\n"}, 3, 1000),
        ("0::/\n", {"cpu.max": "6400000 100000", "memory.max": str(2**62)}, 8, None),
        ("0::/a/b\n", {"a/cpu.max": "10 100", "a/b/cpu.max": "400 100", "a/memory.max": "9"}, 1, 9),
        (V1, {"cpu/cpu.cfs_quota_us": "-1", **PERIOD}, 8, None),
        (V1, {"cpu/cpu.cfs_quota_us": "200000", **PERIOD}, 2, None),
        (V1, {"memory/box/memory.limit_in_bytes": "77"}, 8, 77),
    ],
)
def test_the_tightest_limit_holds(tmp_path, monkeypatch, membership, files, cores, memory):
    for name, text in {**files, "membership": membership}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(resources, "CGROUPS", tmp_path)
    monkeypatch.setattr(resources, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    assert resources.usable_cores() == cores
    assert resources.usable_memory() == (memory or psutil.virtual_memory().total)
