"""The `tsedu` command. Each subcommand imports what it needs, so that `--help` is quick."""

import contextlib
import io
import signal
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

Roster = Annotated[Path | None, Option(help="A table of the class: name and identifier.")]


@app.callback()
def main() -> None:
    """A course on time-series forecasting, in Jupyter notebooks."""
    for stream in sys.stdout, sys.stderr:
        # A terminal that is not UTF-8 must not stop the command at a Greek letter or a name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextlib.contextmanager
def plain_errors(prefix: str = "") -> Iterator[None]:
    """Report bad input as a sentence, without a traceback."""
    try:
        yield
    except (ValueError, OSError) as error:
        typer.echo(f"Error: {prefix}{error}", err=True)
        raise typer.Exit(1) from None


@contextlib.contextmanager
def resumable() -> Iterator[None]:
    """Around a marking. Being asked to end must clean up as Ctrl-C does."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with plain_errors():
            yield
    except KeyboardInterrupt:
        typer.echo("Interrupted. Run the same command again to go on from here.", err=True)
        raise typer.Exit(130) from None
    finally:
        signal.signal(signal.SIGTERM, before)


@app.command()
def start(
    folder: Annotated[Path, Argument(help="Where your copy of the course goes.")] = Path(
        "tsedu-course"
    ),
    copy_only: Annotated[bool, Option("--copy-only", help="Do not open JupyterLab.")] = False,
    solutions: Annotated[
        bool | None, Option(help="Copy the solutions. The folder remembers the choice.")
    ] = None,
    browser: Annotated[bool, Option(help="Open a browser, or only print the address.")] = True,
    port: Annotated[int | None, Option(min=0, max=65535, help="JupyterLab's port.")] = None,
) -> None:
    """Copy the course into FOLDER and open it. A file that you changed is never overwritten."""
    from tsedu.classroom.start import deliver, open_lab

    with plain_errors():
        typer.echo("\n".join(deliver(folder, solutions).report(folder)))
    if not copy_only:
        open_lab(folder, browser=browser, port=port)


@app.command()
def progress(
    folder: Annotated[Path, Argument(help="Your copy of the course.")] = Path(),
) -> None:
    """Show your points on every sheet, as its checks stood when you last saved it."""
    from tsedu.checks import standing

    with plain_errors():
        typer.echo(repr(standing.progress(folder)).replace("`", ""))


@app.command()
def export(
    folder: Annotated[Path, Argument(help="Where the pages go.")],
    course: Annotated[
        Path | None, Option(help="Your own copy of the course.", show_default="tsedu's")
    ] = None,
    live: Annotated[
        bool, Option("--live", help="Add lessons and sheets that run in the browser.")
    ] = False,
    pyodide: Annotated[
        Path | None,
        Option(help="With --live: a Pyodide to copy into the site.", show_default="its CDN"),
    ] = None,
) -> None:
    """Write the course as a web site, with slide decks. Its pages work without a network."""
    from tsedu._support.course import course_folder
    from tsedu.classroom.site.export import export, next_steps

    with plain_errors():
        export(course or course_folder(), folder, live=live, pyodide=pyodide)
    typer.echo(next_steps(folder, live))


@app.command()
def sheets(
    masters: Annotated[Path, Argument(help="A master sheet, or a folder of them.")] = Path(
        "solutions"
    ),
    out: Annotated[Path, Option(help="Where the students' sheets go.")] = Path("exercises"),
) -> None:
    """Derive the students' sheets from the master sheets, by taking the answers out."""
    from tsedu.classroom.blanks import audited, blank_sheet, questions_in, write_sheet
    from tsedu.classroom.files import notebooks_in, read_notebook
    from tsedu.classroom.leaks import doubts, refuse_leaks

    with plain_errors():
        paths = notebooks_in([masters])
    for path in paths:
        with plain_errors(f"{path}: "):
            master = read_notebook(path)
            questions = questions_in(master, path.parent)
            warnings = audited(questions)
            blank = blank_sheet(master, questions)
            warnings += refuse_leaks(master, blank, questions)
            changed = write_sheet(blank, out / path.name)
        typer.echo(f"{out / path.name}: {'written' if changed else 'up to date'}")
        for doubt in (*warnings, *doubts(master, questions)):
            typer.echo(f"  Warning: {doubt}.", err=True)


@app.command()
def audit(
    sheet: Annotated[
        str, Argument(help="A file or folder of questions, or the name of a sheet of the course.")
    ],
    questions: Annotated[list[str] | None, Argument(help="Their ids.", show_default="all")] = None,
    students: Annotated[int, Option(help="How many identifiers to try.")] = 100,
) -> None:
    """Try questions on many students: all right work must pass, and all wrong work fail."""
    from tsedu.checks.authoring.audit import report

    with plain_errors():
        fair = report(sheet, questions or [], students)
    raise typer.Exit(int(not fair))


@app.command()
def grade(
    submissions: Annotated[
        list[Path], Argument(help="A platform's zip, a folder or a notebook; then any late ones.")
    ],
    out: Annotated[Path, Option(help="Where the grades, the feedback and the report go.")],
    timeout: Annotated[float, Option(min=0.1, max=86400, help="Seconds for one cell.")] = 30,
    jobs: Annotated[
        int | None, Option(min=1, help="How many to mark at once.", show_default="one per core")
    ] = None,
    memory: Annotated[int, Option(min=500, help="Megabytes for one submission.")] = 2048,
    questions: Annotated[
        list[Path] | None, Option(help="The file or folder of questions of your own sheet.")
    ] = None,
    worksheet: Annotated[
        Path | None, Option(help="Moodle's grading worksheet, to fill in.")
    ] = None,
    seed: Annotated[
        str | None,
        Option(help="The secret that draws the inputs of functions.", show_default="random, kept"),
    ] = None,
    sheet: Annotated[
        list[str] | None, Option(help="A sheet that counts.", show_default="those handed in")
    ] = None,
    roster: Roster = None,
    due: Annotated[str | None, Option(help='The deadline, as "2026-10-03 23:59".')] = None,
    late_penalty: Annotated[
        float | None, Option(min=0, max=100, help="Per cent of the points, for each day begun.")
    ] = None,
    pattern: Annotated[
        str | None, Option(help="A regular expression that finds (?P<student>...) in a path.")
    ] = None,
    encoding: Annotated[
        str | None, Option(help="That of the names in an old zip.", show_default="guessed")
    ] = None,
    require_sandbox: Annotated[
        bool, Option("--require-sandbox", help="Stop if the code cannot run in a sandbox.")
    ] = False,
    follow_through: Annotated[
        bool,
        Option("--follow-through", help="Pay a part that follows rightly from a wrong answer."),
    ] = False,
) -> None:
    """Mark handed-in sheets by running them. The same command again resumes or updates."""
    from tsedu.classroom.marking import command
    from tsedu.classroom.marking.running.processes import Limits

    with resumable():
        options = command.Options(
            jobs=jobs,
            questions=questions or [],
            worksheet=worksheet,
            seed=seed,
            sheet=sheet or [],
            roster=roster,
            due=due,
            late_penalty=late_penalty,
            pattern=pattern,
            encoding=encoding,
            require_sandbox=require_sandbox,
            follow_through=follow_through,
        )
        command.grade(submissions, out, Limits(float(timeout), memory), typer.echo, options)


@app.command()
def regrade(
    results: Annotated[Path, Argument(help="A folder that `tsedu grade` wrote.")],
) -> None:
    """Repeat the last marking of RESULTS, with its submissions and options, and your marks."""
    from tsedu.classroom.marking import command

    with resumable():
        command.regrade(results, typer.echo)


@app.command()
def gradebook(
    results: Annotated[list[Path], Argument(help="Folders that `tsedu grade` wrote.")],
    out: Annotated[Path, Option(help="An .xlsx or .csv file.")] = Path("gradebook.xlsx"),
    roster: Roster = None,
    weights: Annotated[
        str | None,
        Option(help="One for each folder, in their order, as 1,1,2.5.", show_default="the points"),
    ] = None,
    drop_lowest: Annotated[
        int, Option(min=0, help="How many of each student's lowest sheets do not count.")
    ] = 0,
    never_drop: Annotated[
        list[Path] | None, Option(help="A folder that always counts, such as the exam's.")
    ] = None,
) -> None:
    """Gather the grades of a term in one table, with a row for each student."""
    from tsedu.classroom.marking.reports.gradebook import write_gradebook

    with plain_errors():
        lines = write_gradebook(results, out, roster, weights, drop_lowest, never_drop or ())
    typer.echo("\n".join(lines))


@app.command()
def refresh(
    notebooks: Annotated[
        list[Path] | None,
        Argument(help="Notebooks, or folders of them.", show_default="notebooks solutions"),
    ] = None,
) -> None:
    """Run lessons and master sheets again, and store their outputs."""
    from tsedu.classroom.blanks import audited, label_cells, questions_in, sheet_name
    from tsedu.classroom.files import notebooks_in, read_notebook, write_notebook
    from tsedu.classroom.refresh import misdescribed, run_notebook, warnings_in

    with plain_errors():
        paths = notebooks_in(notebooks or [Path("notebooks"), Path("solutions")])
    for path in paths:
        with plain_errors(f"{path} is left as it was. "):
            notebook = read_notebook(path)
            run_notebook(notebook, path.parent)
            if sheet_name(notebook):
                audited(questions := questions_in(notebook, path.parent))
                label_cells(notebook, questions)
            write_notebook(notebook, path)
        typer.echo(f"{path}: {path.stat().st_size / 1e6:.2f} MB")
        for warning in warnings_in(notebook):
            typer.echo(f"  a warning shows in its outputs: {warning.strip()}", err=True)
        for remark in misdescribed(notebook):
            typer.echo(f"  {remark}", err=True)
