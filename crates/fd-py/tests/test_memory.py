"""Under `ulimit -v`, a solve that sets no memory limit stops with its bounds."""

import json
import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells its limits")

# Far too little for the pair, once the interpreter and the threads have theirs.
SCRIPT = """
import os, resource, sys
import flipdist

instance = flipdist.read(sys.argv[1])
with open("/proc/self/statm") as sizes:
    used = int(sizes.read().split()[0]) * os.sysconf("SC_PAGE_SIZE")
resource.setrlimit(resource.RLIMIT_AS, (used + (300 << 20), resource.RLIM_INFINITY))
result = flipdist.solve(instance, threads=2, time_limit=100)
print(result.stopped, result.lower_bound < result.upper_bound)
"""


@pytest.fixture(scope="module")
def large(cli, tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "random.json"
    cli("gen", "random", "--points", 60_000, "-o", path)
    return path


def test_python(large):
    done = subprocess.run([sys.executable, "-c", SCRIPT, large], capture_output=True, text=True)
    assert done.stdout == "memory-limit True\n", done.stderr


def test_the_command(cli, large):
    program = os.fspath(cli("--version").args[0])
    script = 'ulimit -v 400000; exec "$0" solve "$1" --threads 2 --time-limit 100 --json'
    done = subprocess.run(["sh", "-c", script, program, large], capture_output=True, text=True)
    assert done.returncode == 3, done.stderr
    assert json.loads(done.stdout)["stopped"] == "memory-limit"
