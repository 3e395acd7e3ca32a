"""The cores and memory that this process may use, which in a container are not the host's."""

import math
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

CGROUPS = Path("/sys/fs/cgroup")
MEMBERSHIP = Path("/proc/self/cgroup")


def usable_cores() -> int:
    """Within the affinity mask and any CPU quota. A part of a core counts as one."""
    return max(1, math.ceil(min(_allowed_cores(), _cpu_quota(CGROUPS, MEMBERSHIP))))


def usable_memory() -> int:
    """In bytes."""
    import psutil

    limits = [psutil.virtual_memory().total]
    for group in _groups(CGROUPS, MEMBERSHIP, "memory"):
        limits += _numbers(group / "memory.max", group / "memory.limit_in_bytes")
    return min(limits)


def _allowed_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    import psutil

    process = psutil.Process()  # macOS has no affinity
    return len(process.cpu_affinity()) if psutil.WINDOWS else os.cpu_count() or 1


@cache
def _cpu_quota(root: Path, membership: Path) -> float:
    quotas = [math.inf]
    for group in _groups(root, membership, "cpu"):
        match _numbers(group / "cpu.max", group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us"):
            case [quota, period] if period:
                quotas.append(quota / period)
    return min(quotas)


def _groups(root: Path, membership: Path, controller: str) -> Iterator[Path]:
    """The folders of this process's control group, version 1 or 2, and of those above it."""
    for line in _text(membership).splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            top, group = root / controller if controllers else root, Path(path.lstrip("/"))
            yield from (top / each for each in (group, *group.parents))


def _numbers(*files: Path) -> list[int]:
    """No limit is written as "max" or -1, and is left out."""
    return [int(word) for file in files for word in _text(file).split() if word.isdecimal()]


def _text(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
