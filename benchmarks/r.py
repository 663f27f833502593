"""Running R beside tsedu."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

ABSENT = "R is left out: it needs Rscript and the package forecast (Debian: r-cran-forecast)."
LIBRARY = "suppressMessages(library(forecast))"


def run_r(code, cases):
    """The numbers that R's `code` gives for each `case`, a dict of numbers and vectors.

    A case where R stops with an error gives None. Without R, the whole answer is None.
    """
    rscript = shutil.which("Rscript")
    if not rscript or subprocess.run([rscript, "-e", LIBRARY], capture_output=True).returncode:
        return None
    lines = [LIBRARY, f"run <- function(case) suppressWarnings({{{code}}})"]
    for case in cases:
        fields = (f"{k}=c({','.join(map(str, np.ravel(v).tolist()))})" for k, v in case.items())
        call = f"tryCatch(run(list({', '.join(fields)})), error=function(e) NULL)"
        lines.append(f"cat(sprintf('%.17g', {call}), '\\n')")
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder) / "script.R"
        script.write_text("\n".join(lines) + "\n", encoding="utf-8")
        printed = subprocess.check_output([rscript, str(script)], encoding="utf-8")
    rows = [line.replace("NA", "nan").split() for line in printed.splitlines()]
    return [np.array(row, dtype=float) if row else None for row in rows]
