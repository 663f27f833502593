"""How the sheets of a term add up: their weights, and the lowest ones that are dropped."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tsedu._support.inputs import counted

Column = tuple[str, str]  # the folder, and the sheet


@dataclass(frozen=True)
class Weighting:
    worth: Mapping[Column, float]  # what a sheet with full points adds to the total
    droppable: Sequence[Column]
    drop: int

    def __post_init__(self) -> None:
        most = min(len(self.droppable), sum(map(bool, self.worth.values())) - 1)
        if self.drop > max(most, 0):
            raise ValueError(
                f"--drop-lowest is {self.drop}, but at most {counted(max(most, 0), 'sheet')} can "
                "be dropped; give a smaller number"
            )

    def add_up(self, shares: Mapping[Column, float]) -> tuple[float, float, list[Column]]:
        """The total, what it is out of, and what is dropped, from a student's share of each sheet.

        Of equal shares the weightier goes, which serves the student.
        """
        ranked = sorted(self.droppable, key=lambda c: (round(shares[c], 9), -self.worth[c]))
        dropped = [column for column in self.worth if column in ranked[: self.drop]]
        kept = {column: worth for column, worth in self.worth.items() if column not in dropped}
        return sum(shares[c] * worth for c, worth in kept.items()), sum(kept.values()), dropped


def weighted(
    text: str, folders: Sequence[str], out_of: Mapping[Column, float]
) -> dict[Column, float]:
    """From the text of `--weights`. The sheets of one folder share its weight by their points."""
    fields = [field.strip() for field in text.split(",")]
    if not all(re.fullmatch(r"[0-9]{1,6}(\.[0-9]+)?", field) for field in fields):
        raise ValueError(f"--weights is {text!r}; write numbers between commas, such as 1,1,2.5")
    if len(fields) != len(folders):
        raise ValueError(
            f"--weights has {counted(len(fields), 'number')}; give one for each of "
            f"{', '.join(folders)}, in this order, and with a point for any decimals"
        )
    weights = dict(zip(folders, map(float, fields), strict=True))
    if not any(weights.values()):
        raise ValueError("--weights are all 0; give some folder a weight above 0")
    points = {name: sum(most for c, most in out_of.items() if c[0] == name) for name in folders}
    return {column: weights[column[0]] * out_of[column] / points[column[0]] for column in out_of}
