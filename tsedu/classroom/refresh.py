"""Run a lesson or a master sheet, and store its outputs."""

import base64
import io
import os
import re
from pathlib import Path

from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from PIL import Image

from tsedu.classroom.files import descriptions_of, keep_stills, pictures_in


def run_notebook(notebook: NotebookNode, folder: Path) -> None:
    """Replace the outputs of `notebook` by those of a fresh run in `folder`."""
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(folder)}},
        extra_arguments=["--log-level=ERROR"],
    )
    # nbclient's own handling of widgets hides their errors, and now and then stalls.
    client.comm_open_handlers = {}
    try:
        client.execute(env=os.environ | {"TSEDU_PROGRESS": "0"})
    except CellExecutionError as error:
        raise ValueError(re.sub(r"\x1b\[[0-9;]*m", "", str(error))) from None
    keep_stills(notebook)
    notebook.metadata.pop("widgets", None)
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            facts = output.get("metadata", {}).get("tsedu", {})
            for check in facts.get("checks", [facts]):
                check.pop("time", None)  # or each run would change the file
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = _smaller(output.data["image/png"])


def warnings_in(notebook: NotebookNode) -> list[str]:
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output.text for output in outputs if output.get("name") == "stderr"]


def misdescribed(notebook: NotebookNode) -> list[str]:
    """A remark for each cell whose descriptions no longer pair up with its pictures."""
    counts = ((c, len(pictures_in(c)), len(descriptions_of(c))) for c in notebook.cells)
    return [
        f'cell [{cell.execution_count}] shows {pictures} picture(s), but its metadata "alt" '
        f"describes {texts}; give it one text for each"
        for cell, pictures, texts in counts
        if cell.cell_type == "code" and texts not in (0, pictures)
    ]


def _smaller(png: str) -> str:
    """The picture in 256 colours, which looks the same at a third of the size."""
    picture = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA")
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    file = io.BytesIO()
    few = on_white.convert("RGB").quantize(
        256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE
    )
    few.save(file, "png", optimize=True)
    return base64.b64encode(file.getvalue()).decode()
