"""Mark many submissions side by side, skipping those that are marked already."""

import hashlib
import json
import queue
import re
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field

from tsedu._support.progress import progress
from tsedu.checks.authoring.question import canonical
from tsedu.checks.judging.verdict import Result
from tsedu.classroom.marking.folder import ResultsFolder
from tsedu.classroom.marking.intake.notebook import Notebook, parse
from tsedu.classroom.marking.intake.submissions import Submission
from tsedu.classroom.marking.intake.work import by_question, written
from tsedu.classroom.marking.marks import Assessment, Mark, Work
from tsedu.classroom.marking.remarks import Refusal, Unmarkable
from tsedu.classroom.marking.running.attempt import mark_notebook
from tsedu.classroom.marking.running.papers import Paper, Papers
from tsedu.classroom.marking.running.processes import Host, Limits
from tsedu.classroom.marking.running.sandbox import Sandbox
from tsedu.classroom.stamps import sheet_digest


@dataclass
class Batch:
    papers: Papers
    folder: ResultsFolder
    sandbox: Sandbox
    limits: Limits
    named: Sequence[str] = ()  # the sheets that count, if not all do
    recalled: set[str] = field(default_factory=set)  # the files whose marks were stored

    def mark(self, submissions: list[Submission], jobs: int) -> list[Mark]:
        stop = threading.Event()
        hosts = [Host(self.sandbox, self.limits, stop) for _ in range(jobs)]
        idle: queue.LifoQueue[Host] = queue.LifoQueue()
        for host in hosts:
            idle.put(host)

        def work(submission: Submission) -> Mark:
            host = idle.get()
            try:
                return self._mark_one(submission, host)
            finally:
                host.end_runner()
                idle.put(host)

        pool = ThreadPoolExecutor(jobs)
        try:
            futures = [pool.submit(work, submission) for submission in submissions]
            for future in progress(as_completed(futures), "Marking", total=len(futures)):
                future.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
            for host in hosts:
                host.close()
        return [future.result() for future in futures]

    def _mark_one(self, submission: Submission, host: Host) -> Mark:
        mark = submission.unmarked()
        try:
            mark.found = self._examine(submission, mark.work, host)
        except Unmarkable as error:
            mark.refusal = error.refusal
        except OSError:
            raise  # a full disk, or no Python: it would be the same for everyone
        except Exception as error:
            mark.refusal = Refusal.FAILED(error=repr(error))
        mark.flags += mark.found.flags
        return mark

    def _examine(self, submission: Submission, work: Work, host: Host) -> Assessment:
        """`work` is filled in on the way, so that a refusal leaves what was known by then."""
        content = submission.file.read()
        work.digest = hashlib.sha256(content).hexdigest()[:16]
        notebook, beside = parse(content), submission.read_beside()
        work.identifier = notebook.identifier() or ""
        paper = self.papers.recognise(notebook)
        work.sheet = paper.name
        if self.named and paper.name not in self.named:
            raise Unmarkable(Refusal.OTHER_SHEET(sheet=paper.name, named=self.named))
        work.max_score = sum(question.points for question in paper.questions)

        files = {name: hashlib.sha256(content).hexdigest() for name, content in beside.items()}
        # The inputs change with the code, so those that feedback quotes serve no second try.
        code = [*notebook.cells.values(), *(files[name] for name in files if name.endswith(".py"))]
        seed = _digest(self.folder.seed, code)
        settings = [repr(self.limits), bool(self.sandbox.command), list(notebook.cells)]
        key = _digest(seed, paper.name, paper.version, settings, work.file, files, notebook.saved)
        if found := self.folder.recall(key):
            self.recalled.add(work.file)
        else:
            found = mark_notebook(notebook, paper, seed, host, beside)
            self.folder.remember(key, found)
        _describe(work, notebook, paper, files, found)
        return found


def _describe(
    work: Work, notebook: Notebook, paper: Paper, files: dict[str, str], found: Assessment
) -> None:
    """Note what the student wrote, for the teacher, and digests that change with it."""
    work.identifier, work.edition, work.master = found.identifier, paper.edition, paper.master
    work.questions = {question.id: question for question in paper.questions}
    own = written(notebook, paper.handed_out)
    work.cells = by_question(notebook, own, paper.questions)
    pictures = [cell.pictures for cells in work.cells.values() for cell in cells]
    sources = [cell.source for cell in notebook.everything.values() if cell.source.strip()]
    work.digest = _digest(sources, [each for each in pictures if each], files)[:16]
    work.digests = {r.question: _digest(_answer(work, r, found, files))[:16] for r in found.results}
    work.untouched = not own or _is_unanswered(found, notebook)


def _answer(work: Work, result: Result, found: Assessment, files: dict[str, str]) -> list[object]:
    """All that a teacher's mark for one question rests on. Other cells count by their effect."""
    question, cells = work.questions[result.question], work.cells[result.question]
    return [
        canonical(work.identifier) if question.draw else "",
        # An object's address in memory differs from one run to the next.
        [(cell.source, re.sub(r" at 0x\w+", "", cell.printed), cell.pictures) for cell in cells],
        [(each.status, each.share, found.values.get(each.part)) for each in result.verdicts],
        files if any(cell.is_code for cell in cells) else {},
    ]


def _is_unanswered(found: Assessment, notebook: Notebook) -> bool:
    """For a blank sheet whose cells are not known here, such as one of an earlier release."""
    sources = [cell.source for cell in notebook.everything.values()]
    blank = all(result.verdicts and result.status == "blank" for result in found.results)
    return (blank and not found.problems) or notebook.label.get("blank") == sheet_digest(sources)


def _digest(*things: object) -> str:
    return hashlib.sha256(json.dumps(things).encode()).hexdigest()
