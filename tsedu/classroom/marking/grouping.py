"""Sorting things into piles, as the marker does with files, marks and grades."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")
Key = TypeVar("Key")


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """The items by their key, in the order in which they come.

    >>> grouped(["Al", "Zoé", "Bo"], len)
    {2: ['Al', 'Bo'], 3: ['Zoé']}
    """
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
