"""Markdown and formulas on the answers page: as they were meant, and harmless."""

import subprocess
import sys
import time

import pytest
from bs4 import BeautifulSoup

from tests.browser import chromium
from tests.classroom.marking.classes import ESSAY, essay, grade, write_class
from tsedu.classroom.marking.marks import Cell
from tsedu.classroom.marking.reports.prose import MOST_LETTERS, rendered

A, B = "data:image/png;base64,AAAA", "data:image/png;base64,BBBB"
SPARSE = "|a" * 250 + "\n" + "|-" * 250 + "\nb" * 250
HOSTILE = [
    "<script>document.title = 'ran'</script><style>body { display: none }</style>",
    "</blockquote></section><!-- <plaintext>",
    '<img src=x onerror="alert(1)"><meta http-equiv="refresh" content="0;url=other.html">',
    "[a](javascript:alert(1)) [b](other.html) <https://example.invalid> ![c](other.png)",
    '![$"><b>$](x "$y$") [a]($"><script>$)\n```$"><script>$\nx\n```',
    r"$\href{javascript:alert(1)}{x}$ $\text{<script>alert(1)</script>}$ $\text{&#x3C;style>}$",
    r"$\style{position:fixed;inset:0;background:red}{x}$ $\class{bar}{x}$ $\color{white}x$",
    r"$\hspace{-900em}x$ $\rule{900em}{900em}$ $\raisebox{90em}{x}$ $\unicode{3C}style>$",
    "$" + r"\Huge" * 30 + " x$",
    "\ue0007\ue001 &#xe000;7&#57345; $x$",
    "$" + r"\left(" * 30 + "x" + r"\right)" * 30 + "$",
    "$" + r"\begin{pmatrix}" * 9 + "x" + r"\end{pmatrix}" * 9 + "$",
    "```\nnever closed",
]


def shown(source, pictures=()):
    ((_, page),) = rendered([Cell(False, source, pictures=pictures)])
    return BeautifulSoup(page, "html.parser")


@pytest.mark.parametrize(
    "source, display",
    [
        (r"$\phi_1 * a_2 * b$", "inline"),
        (r"$ \phi_1 $", "inline"),
        (r"$1 - \phi_1 $", "inline"),
        (r"\(\phi_1\)", "inline"),
        (r"\\(\phi_1\\)", "inline"),
        (r"\[\phi_1\]", "block"),
        ("$$\n\\phi_1\n- x\n=\ny\n$$", "block"),
        (r"\begin{equation}\phi_1\label{a}\end{equation}", "block"),
        (r"It costs $5, and $\phi_1$ is small.", "inline"),
    ],
)
def test_every_way_to_write_a_formula(source, display):
    (formula,) = shown(source)("math")
    assert formula["display"] == display and formula.msub.text == "ϕ1"


@pytest.mark.parametrize("name", ["aligned", "align", "align*", "split"])
@pytest.mark.parametrize("dollars", ["", "$$"])
def test_equations_are_aligned(name, dollars):
    page = shown(rf"{dollars}\begin{{{name}}} a &= b \\ c &< d \end{{{name}}}{dollars}")
    assert [[cell.text for cell in row] for row in page("mtr")] == [["a", "=b"], ["c", "<d"]]


def test_tables_lists_and_code():
    page = shown("|a|b|\n|-|-|\n|$|x|$|**2**|\n\n1. `$x$`\n2. y\n\n```\n$x$\n```\n\n    $x_1$")
    assert [cell.text for cell in page("td")] == ["|x|", "2"] and len(page("math")) == 1
    assert [code.text.strip() for code in page("code")] == ["$x$", "$x$", "$x_1$"]
    assert len(page("li")) == 2


@pytest.mark.parametrize("text", ["From $5 to $10.", "$5-$10", "5$ or 10$", "$5\n\nor x$", "$"])
def test_money_is_no_formula(text):
    assert shown(text).text.split() == text.split()


def test_escapes():
    assert shown(r"\$a, \$b, \\$c, \\$d \[1\]").text.strip() == "$a, $b, $c, $d [1]"


@pytest.mark.parametrize(
    "tex",
    [
        r"\frac{a}",
        r"\frac{a}{b",
        "x^",
        r"\left( x",
        r"\nosuch{x}",
        r"\begin{nosuch}x\end{nosuch}",
        r"\def\a{\a\a}\a",
        r"\text{&#57344&#57&#57345}",
        "x+" * 3000,
        "{" * 1000 + "x" + "}" * 1000,
        r"\sqrt{" * 100 + "x" + "}" * 100,
    ],
    ids=lambda tex: tex[:20],
)
def test_a_faulty_formula_shows_as_typed(tex):
    page = shown(f"${tex}$ and $y$")
    assert page.code.text == f"${tex}$" and [each.text for each in page("math")] == ["y"]


@pytest.mark.parametrize(
    "piece", ["[", "![", "*a ", "`a``", "$", "$1 ", "1$", r"\(", r"\[", r"\begin{a}", "$a$", "~"]
)
def test_no_text_stalls_the_run(piece):
    start = time.process_time()
    list(rendered([Cell(False, piece * (MOST_LETTERS // len(piece)))] * 50))
    assert time.process_time() - start < 5


@pytest.mark.parametrize(
    "source", ["> " * 30 + "deep", "- " * 30 + "deep", "long " * 5000, SPARSE], ids=len
)
def test_what_cannot_be_rendered_is_kept(source):
    assert list(rendered([cell := Cell(False, source)])) == [(cell, None)]


def test_a_picture_is_shown_once_and_never_in_the_place_of_another():
    def placed(source, *pictures):
        ((cell, page),) = rendered([Cell(False, source, pictures=pictures)])
        return [each["src"] for each in BeautifulSoup(page, "html.parser")("img")], cell.pictures

    assert placed("![](attachment:a) ![](attachment:b) ![](attachment:a)", A, B) == ([A, B], ())
    assert placed("![](attachment:b) ![](attachment:a)", A, B) == ([], (A, B))
    assert placed('<img src="attachment:a">', A) == ([], (A,))
    assert placed(f"![]({A}{'A' * MOST_LETTERS})") == ([A + "A" * MOST_LETTERS], ())


def test_in_a_browser_an_answer_stays_in_its_box(unrun, tmp_path):
    texts = [*HOSTILE, r"The moon, $\frac{a}{b}$."]
    files = {f"s{i:02}.ipynb": essay(str(i), text=text) for i, text in enumerate(texts)}
    grade(write_class(tmp_path / "in", files), tmp_path / "out", questions=ESSAY)
    file, asked = tmp_path / "out/answers/essay-why.html", []
    # The page's policy is a second guard, which would hide a failure of the first.
    file.write_text(file.read_text("utf-8").replace("Content-Security-Policy", ""), "utf-8")
    with chromium() as page:
        page.on("request", lambda request: asked.append(request.url))
        page.goto(file.as_uri())
        assert asked == [file.as_uri()] and page.title() == "Explain"
        assert page.locator("body > section:has(> .prose)").count() == len(texts)
        active = "script, style, meta, a, img, [href], [style], [mathcolor], .bar"
        assert page.locator(f".prose :is({active})").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 1280
        assert "<script>document.title" in page.inner_text("#s0")
        above, below = (each.bounding_box() for each in page.locator("mfrac > *").all())
        assert above["y"] + above["height"] <= below["y"]


def test_the_help_loads_no_renderer():
    command = "from tsedu.classroom.cli import app; app(['--help'])"
    ran = subprocess.run([sys.executable, "-Ximporttime", "-c", command], capture_output=True)
    assert b"Usage" in ran.stdout and b"tsedu.classroom" in ran.stderr
    assert b"latex2mathml" not in ran.stderr and b"reports.prose" not in ran.stderr
