"""Mark many submissions side by side, skipping those that are marked already."""

import hashlib
import json
import queue
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field

from tsedu._support.progress import progress
from tsedu.classroom.marking.folder import ResultsFolder
from tsedu.classroom.marking.intake import work
from tsedu.classroom.marking.intake.notebook import Notebook, parse
from tsedu.classroom.marking.intake.submissions import Submission
from tsedu.classroom.marking.marks import Mark, Unmarkable
from tsedu.classroom.marking.running.attempt import mark_notebook
from tsedu.classroom.marking.running.papers import Papers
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
            content = submission.file.read()
            mark.digest = hashlib.sha256(content).hexdigest()[:16]
            self._fill(mark, parse(content), submission.read_beside(), host)
        except Unmarkable as reason:
            mark.reason, mark.results = str(reason), []
        except OSError:
            raise  # a full disk, or no Python: it would be the same for everyone
        except Exception as error:
            mark.reason, mark.results = f"the marking failed with {error!r}"[:300], []
        return mark

    def _fill(self, mark: Mark, notebook: Notebook, beside: dict[str, bytes], host: Host) -> None:
        mark.identifier = notebook.identifier() or ""
        paper = self.papers.recognise(notebook)
        mark.sheet = paper.name
        if self.named and paper.name not in self.named:
            raise Unmarkable(f"this is the sheet {paper.name}, not {' or '.join(self.named)}")
        mark.max_score = sum(question.points for question in paper.questions)
        files = {name: hashlib.sha256(content).hexdigest() for name, content in beside.items()}
        # The inputs change with the code, so those that feedback quotes serve no second try.
        code = [*notebook.cells.values(), *(files[name] for name in files if name.endswith(".py"))]
        seed = _digest(self.folder.seed, code)
        settings = [repr(self.limits), bool(self.sandbox.command), list(notebook.cells)]
        key = _digest(seed, paper.name, paper.version, settings, mark.file, files)
        if found := self.folder.recall(key):
            self.recalled.add(mark.file)
        else:
            found = Mark(paper.name, mark.identifier, mark.max_score, edition=paper.edition)
            mark_notebook(notebook, paper, seed, host, found, beside)
            self.folder.remember(key, found)
        mark.take(found)
        own = work.written(notebook, paper.handed_out)
        mark.work = work.by_question(notebook, own, paper.questions)
        pictures = [cell.pictures for cells in mark.work.values() for cell in cells]
        sources = [cell.source for cell in notebook.everything.values() if cell.source.strip()]
        mark.digest = _digest(sources, [each for each in pictures if each], files)[:16]
        mark.untouched = not own or _is_unanswered(mark, notebook)


def _is_unanswered(mark: Mark, notebook: Notebook) -> bool:
    """For a blank sheet whose cells are not known here, such as one of an earlier release."""
    sources = [cell.source for cell in notebook.everything.values()]
    blank = all(result.verdicts and result.status == "blank" for result in mark.results)
    return (blank and not mark.problems) or notebook.label.get("blank") == sheet_digest(sources)


def _digest(*things: object) -> str:
    return hashlib.sha256(json.dumps(things).encode()).hexdigest()
