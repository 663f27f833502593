"""How an answer is judged. Students call `open_sheet`; authors declare a `Question`."""

from typing import Any

import lazy_loader

from tsedu._aliases import old_names

# __init__.pyi lists the names. Each is loaded on first use, so that a sheet opens quickly.
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    return _load(name) if name in __all__ else old_names(__name__)(name)
