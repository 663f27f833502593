"""IPython runs this as a kernel starts: a cell that is run too early gets a sentence.

It imports nothing of tsedu's, so that it takes no time, and serves a kernel of any environment.
"""


def _explain_missing_names() -> None:
    import os
    import sys
    from types import TracebackType
    from typing import Any

    above = "Run the cells above this one first (Run → Run All Above Selected Cell)"
    sentences = {
        "sheet": f"The sheet is not open yet. {above}.",
        "IDENTIFIER": 'Run the first cell first: IDENTIFIER = "your student number".',
        "again": "No round of practice is open. Press Practice below a check, or delete this cell.",
    }

    def explain(shell: Any, kind: type, error: Any, trace: TracebackType, **options: Any) -> None:
        # Within a function, the traceback is worth reading.
        if error.name and (cell := trace.tb_next) and not cell.tb_next:
            usual = f"{above}, or see whether it is mistyped."
            if hasattr(shell.user_ns.get("sheet"), "restore"):
                usual += ' If its cell is lost, run sheet.restore("the name of the question").'
            if cell.tb_frame.f_code.co_names[-1:] == ("IDENTIFIER",):
                usual = 'Put your identifier between quotes, as in IDENTIFIER = "ab123".'
            said = f"NameError in line {cell.tb_lineno}: {error}."
            error._render_traceback_ = lambda: [said, sentences.get(error.name, usual)]
        shell.showtraceback((kind, error, trace), running_compiled_code=True, **options)

    if "IPython" in sys.modules and (shell := sys.modules["IPython"].get_ipython()):
        shell.set_custom_exc((NameError,), explain)
    if os.path.isfile(own := os.environ.get("TSEDU_PYTHONSTARTUP", "")):
        with open(own, "rb") as file:
            exec(compile(file.read(), own, "exec"), globals())


_explain_missing_names()
del _explain_missing_names
