"""Mark a class with tsedu and with nbgrader: python benchmarks/marking.py [STUDENTS [FOR_NBGRADER]]

Each student hands in one of the course's sheets under an identifier of their own, with about one
answer in five left as in the blank. Both markers get two processes and the same notebooks.
nbgrader, which is slow, gets the first FOR_NBGRADER of them; tsedu is timed on those too.
"""

import contextlib
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import timing  # noqa: F401 (one thread)
from nbgrader.api import Gradebook

from tsedu.classroom.files import course_folder, read_notebook, write_notebook

JOBS = 2
MASTERS = sorted((course_folder() / "solutions").glob("*.ipynb"))
# nbgrader calls the command alembic, which is beside Python.
os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]


def hand_in(course, students):
    """Submissions where nbgrader wants them, made from the sheets that it released."""
    for number in range(students):
        path, rng = MASTERS[number % len(MASTERS)], random.Random(number)
        sheet = read_notebook(course / "release" / "class" / path.name)
        blank = {
            cell.id: cell for cell in read_notebook(course_folder() / "exercises" / path.name).cells
        }
        for cell, solved in zip(sheet.cells, read_notebook(path).cells, strict=True):
            if cell.cell_type == "code":
                left_blank = solved.id in blank and rng.random() < 0.2
                code = (blank[solved.id] if left_blank else solved).source
                cell.source = code.replace('IDENTIFIER = ""', f'IDENTIFIER = "2026-{number}"')
                cell.outputs = solved.outputs
        write_notebook(sheet, course / "submitted" / f"s{number:04}" / "class" / path.name)


def measured(commands, folder):
    """Run commands side by side: the seconds, and the megabytes that they hold over time."""
    started, memory = time.perf_counter(), []
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    jobs = [psutil.Popen([sys.executable, "-m", *each], cwd=folder, **quiet) for each in commands]
    while running := [job for job in jobs if job.poll() is None]:
        with contextlib.suppress(psutil.Error):
            everyone = [each for job in running for each in [job, *job.children(recursive=True)]]
            memory.append(sum(each.memory_info().rss for each in everyone) / 1e6)
        time.sleep(0.25)
    assert not any(job.returncode for job in jobs), commands
    return time.perf_counter() - started, memory


def with_tsedu(course, students):
    hand_in(course, students)
    out = course / f"results of {students}"
    command = ["tsedu", "grade", "submitted", "--out", out, "--jobs", str(JOBS)]
    report("tsedu", students, *measured([command], course))
    with (out / "grades.csv").open(encoding="utf-8") as file:
        return {row["student"]: float(row["score"]) for row in csv.DictReader(file)}


def with_nbgrader(course, students):
    # Left to itself, nbgrader marks one student after another; each process here takes a share.
    names = sorted(path.name for path in (course / "submitted").iterdir())
    shares = ["".join(str(digit) for digit in range(job, 10, JOBS)) for job in range(JOBS)]
    commands = [["nbgrader", "autograde", "class", "--student", f"*[{each}]"] for each in shares]
    report("nbgrader", students, *measured(commands, course))

    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
        return {name: book.find_submission("class", name).score for name in names}


def report(marker, students, seconds, memory):
    halves = max(memory[: len(memory) // 2 + 1]), max(memory[len(memory) // 2 :])
    print(
        f"{marker:8} {students:4} submissions {seconds:6.1f} s, {seconds / students:5.2f} s each; "
        f"peak memory {halves[0]:.0f} MB in the first half, {halves[1]:.0f} MB in the second",
        flush=True,
    )


def main(students=200, for_nbgrader=40):
    print(f"{len(MASTERS)} sheets, {JOBS} processes, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        course = Path(folder)
        for path in MASTERS:
            write_notebook(read_notebook(path), course / "source" / "class" / path.name)
        measured([["nbgrader", "generate_assignment", "class"]], course)
        ours, theirs = with_tsedu(course, for_nbgrader), with_nbgrader(course, for_nbgrader)
        same = sum(abs(ours[name] - theirs[name]) < 0.005 for name in ours)
        print(f"the two agree on {same} of {len(ours)} scores")
        if students > for_nbgrader:
            with_tsedu(course, students)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
