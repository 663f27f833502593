"""Mark a class with tsedu and with nbgrader: python benchmarks/marking.py [STUDENTS [FOR_NBGRADER]]

Each student hands in one of the course's sheets under an identifier of their own, with about one
answer in five left as in the blank. Both markers get two processes and the same notebooks.
nbgrader, which is slow, gets the first FOR_NBGRADER of them; tsedu is timed on those too.

With `--beside PYTHON`, the other marker is the tsedu of that Python, such as the last release.
Its sheets are handed in, and the two take turns, twice.
"""

import argparse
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

from tsedu._support.course import course_folder
from tsedu.classroom.files import read_notebook, write_notebook

JOBS = 2
MASTERS = sorted((course_folder() / "solutions").glob("*.ipynb"))
# nbgrader calls the command alembic, which is beside Python.
os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]


def hand_in(course, students, masters=MASTERS):
    """Submissions where nbgrader wants them, made from the sheets that it released, if it did."""
    for number in range(students):
        path, rng = masters[number % len(masters)], random.Random(number)
        released = course / "release" / "class" / path.name
        sheet = read_notebook(released if released.exists() else path)
        blank = {
            cell.id: cell for cell in read_notebook(path.parents[1] / "exercises" / path.name).cells
        }
        for cell, solved in zip(sheet.cells, read_notebook(path).cells, strict=True):
            if cell.cell_type == "code":
                left_blank = solved.id in blank and rng.random() < 0.2
                code = (blank[solved.id] if left_blank else solved).source
                cell.source = code.replace('IDENTIFIER = ""', f'IDENTIFIER = "2026-{number}"')
                cell.outputs = solved.outputs
        write_notebook(sheet, course / "submitted" / f"s{number:04}" / "class" / path.name)


def measured(commands, folder, python=sys.executable):
    """Run commands side by side: the seconds, their processor time, and their megabytes in time."""
    started, processor, memory = time.perf_counter(), 0, []
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    jobs = [psutil.Popen([python, "-m", *each], cwd=folder, **quiet) for each in commands]
    while running := [job for job in jobs if job.poll() is None]:
        with contextlib.suppress(psutil.Error):
            everyone = [each for job in running for each in [job, *job.children(recursive=True)]]
            memory.append(sum(each.memory_info().rss for each in everyone) / 1e6)
            processor = max(processor, sum(sum(each.cpu_times()[:4]) for each in everyone))
        time.sleep(0.25)
    assert not any(job.returncode for job in jobs), commands
    return time.perf_counter() - started, processor, memory


def with_tsedu(course, students, name="tsedu", python=sys.executable):
    out = Path(tempfile.mkdtemp(dir=course))
    command = ["tsedu", "grade", "submitted", "--out", out, "--jobs", str(JOBS)]
    report(name, students, *measured([command], course, python))
    with (out / "grades.csv").open(encoding="utf-8") as file:
        # A sheet with prose has no score yet, but its questions have their points.
        rows = list(csv.reader(file))[1:]
        return {row[0]: sum(float(points or 0) for points in row[6:]) for row in rows}


def with_nbgrader(course, students):
    # Left to itself, nbgrader marks one student after another; each process here takes a share.
    names = sorted(path.name for path in (course / "submitted").iterdir())
    shares = ["".join(str(digit) for digit in range(job, 10, JOBS)) for job in range(JOBS)]
    commands = [["nbgrader", "autograde", "class", "--student", f"*[{each}]"] for each in shares]
    report("nbgrader", students, *measured(commands, course))

    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
        return {name: book.find_submission("class", name).score for name in names}


def report(marker, students, seconds, processor, memory):
    halves = max(memory[: len(memory) // 2 + 1]), max(memory[len(memory) // 2 :])
    print(
        f"{marker:8} {students:4} submissions {seconds:6.1f} s, {seconds / students:5.2f} s each; "
        f"{processor:.0f} s of processor; "
        f"peak memory {halves[0]:.0f} MB in the first half, {halves[1]:.0f} MB in the second",
        flush=True,
    )


def agreement(ours, theirs):
    same = sum(abs(ours[name] - theirs[name]) < 0.005 for name in ours)
    print(f"the two agree on {same} of {len(ours)} scores")


def beside_nbgrader(course, students, for_nbgrader):
    for path in MASTERS:
        write_notebook(read_notebook(path), course / "source" / "class" / path.name)
    measured([["nbgrader", "generate_assignment", "class"]], course)
    hand_in(course, for_nbgrader)
    if for_nbgrader:
        agreement(with_tsedu(course, for_nbgrader), with_nbgrader(course, for_nbgrader))
    if students > for_nbgrader:
        hand_in(course, students)
        with_tsedu(course, students)


def beside_another_tsedu(course, students, python):
    code = "from tsedu.classroom.start import course_folder; print(course_folder())"
    theirs = Path(subprocess.check_output([python, "-c", code], cwd=course, text=True).strip())
    hand_in(course, students, sorted((theirs / "solutions").glob("*.ipynb")))
    for _ in range(2):
        agreement(with_tsedu(course, students), with_tsedu(course, students, "other", python))


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("students", type=int, nargs="?", default=200)
    parser.add_argument("for_nbgrader", type=int, nargs="?", default=40)
    parser.add_argument("--beside", type=os.path.abspath)
    asked = parser.parse_args()
    print(f"{JOBS} processes, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        if asked.beside:
            beside_another_tsedu(Path(folder), asked.students, asked.beside)
        else:
            beside_nbgrader(Path(folder), asked.students, asked.for_nbgrader)
