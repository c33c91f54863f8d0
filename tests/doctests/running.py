"""Running Sage's doctester."""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def doctest(environment, files):
    """Return the output, the number of examples, and the failures as (file, line, docstring)."""
    command = [sys.executable, "-m", "sage.doctest", "--force-lib", "--random-seed=0", "--warn-long=0"]
    command += [f"--environment=tests.doctests.{environment}_environment", *map(str, files)]
    output = subprocess.run(
        command, cwd=ROOT, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ).stdout
    counts = re.findall(r"^    \[(\d+) tests?, ", output, re.MULTILINE)
    assert len(counts) == len(files), output
    failures = re.findall(r'^File "(.*)", line (\d+), in (\S+)\nFailed example', output, re.MULTILINE)
    return output, sum(map(int, counts)), set(failures)
