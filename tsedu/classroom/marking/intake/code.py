"""Read a student's code without running it."""

import ast
import re
import warnings

LONGEST_CELL = 50_000

# Of a magic that times a statement, the statement is kept.
_MAGIC = re.compile(r"(?m)^([ \t]*)(?:%time(?:it)? +(?:-\w+ +)*|([%!].*))")


def parsed(source: str) -> ast.Module | None:
    """None for a cell that is not Python, or is too long or too deep to be read safely."""
    python = _MAGIC.sub(lambda magic: magic[1] + "pass" * bool(magic[2]), source)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(python) if len(source) < LONGEST_CELL else None
            return tree if tree and ast.unparse(tree) else None
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
