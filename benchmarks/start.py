"""How long tsedu takes to start: python benchmarks/start.py [--beside PYTHON]

With --beside, the same is timed in turns for the tsedu of another environment.
"""

from timing import median_seconds

# isort: split
import argparse
import subprocess
import sys
import tempfile
from functools import partial

OPEN = "from tsedu.checks import open_sheet; open_sheet({!r}, 'someone')"
STARTS = {
    "import pandas, scipy.signal": ["-c", "import pandas, scipy.signal"],
    "import tsedu": ["-c", "import tsedu"],
    "tsedu --help": ["-m", "tsedu", "--help"],
    "open sheet 02": ["-c", OPEN.format("02_durbin_levinson")],
    "open sheet 04": ["-c", OPEN.format("04_arma_lab")],
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", metavar="PYTHON")
    pythons = list(filter(None, [sys.executable, parser.parse_args().beside]))
    # Away from any checkout, each Python finds its own tsedu.
    with tempfile.TemporaryDirectory() as away:
        run = partial(subprocess.run, capture_output=True, check=True, cwd=away)
        for name, words in STARTS.items():
            seconds = median_seconds(*(partial(run, [python, *words]) for python in pythons))
            print(f"{name}: {', beside '.join(f'{each:.3f} s' for each in seconds)}")
