"""The kernel cache, across processes."""

import os
import subprocess
import sys

INNER = "from fjscore.compiled import kernel\n@kernel\ndef inner():\n    return {}\n"
OUTER = """
from fjscore.compiled import kernel
from inner import inner
@kernel
def outer():
    return inner()
print(outer(), len(outer.stats.cache_hits))
"""


def test_the_cache_is_used_until_an_imported_kernel_changes(tmp_path):
    (tmp_path / "outer.py").write_text(OUTER)
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}

    def run(answer):
        (tmp_path / "inner.py").write_text(INNER.format(answer))
        command = [sys.executable, tmp_path / "outer.py"]
        return subprocess.check_output(command, text=True, env=environment).split()

    assert [run(1), run(1), run(2)] == [["1", "0"], ["1", "1"], ["2", "0"]]
