"""Pages that run no script and load nothing. All text is escaped, unless it is `Html`."""

from collections.abc import Iterable, Sequence
from html import escape
from urllib.parse import quote

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em;
       overflow-wrap: anywhere }
table { border-collapse: collapse; overflow-wrap: break-word }
th, td { text-align: left; vertical-align: top; padding: .25em 1.2em .25em 0;
         border-bottom: 1px solid #ccc }
body > div, section > div { margin: .8em 0 }
h2 { margin: 1.4em 0 .4em }
section { border-top: 1px solid #ccc; margin-top: 1.5em; padding: 0 .5em .5em }
section:target { outline: 3px solid #0072b2 }
section h2 { margin-top: .5em; font-size: 1.15em }
pre, blockquote { white-space: pre-wrap; margin: .6em 0; padding: .5em .9em; max-height: 40em;
                  overflow: auto; background: #f4f4f4 }
samp { display: block; white-space: pre-wrap; margin: .6em .9em }
img { max-width: 100% }
.bar { display: flex; width: 9em; height: .9em; margin-top: .3em }
.whole { white-space: nowrap }
.whole a { display: inline-block; min-width: 2em }
"""


class Html(str):
    """Markup made here, which is not escaped again."""


def text(content: object) -> str:
    return content if isinstance(content, Html) else escape(str(content))


def tag(name: str, *contents: object) -> Html:
    return Html(f"<{name}>{''.join(map(text, contents))}</{name}>")


def link(target: str, content: object, title: str = "") -> Html:
    more = f' title="{escape(title)}"' * bool(title)
    return Html(f'<a href="{quote(target, "/#")}"{more}>{text(content)}</a>')


def whole(*contents: object) -> Html:
    return Html(f'<span class="whole">{" ".join(map(text, contents))}</span>')


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["".join(tag("th", cell) for cell in header)]
    lines += ["".join(tag("td", cell) for cell in row) for row in rows]
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def page(title: str, body: list[str]) -> bytes:
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
    lines = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        f"{tag('title', title)}<style>{_STYLE}</style></head><body>{tag('h1', title)}",
        *body,
        "</body></html>\n",
    ]
    return "\n".join(lines).encode("utf-8", "replace")
