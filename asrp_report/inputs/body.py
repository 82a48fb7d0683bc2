"""The rows below the header, and which of them are still taken for data."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from .cells import Cells
from .grid import Grid, Indices, Mask
from .header import Header
from .log import Log


@dataclass
class Body:
    """Rows are addressed by their index from the first row below the header."""

    grid: Grid
    header: Header
    columns: list[Cells]
    log: Log
    is_data: Mask = field(init=False)
    is_faulty: Mask = field(init=False)

    def __post_init__(self) -> None:
        self.is_data = np.ones(len(self.numbers), dtype=bool)
        self.is_faulty = ~self.is_data

    @property
    def numbers(self) -> Indices:
        return self.grid.numbers[self.header.stop :]

    def number(self, index: int) -> int:
        return int(self.numbers[index])

    def texts(self, index: int) -> list[str]:
        return self.grid.texts(self.header.stop + index)

    def line(self, index: int) -> str:
        return self.grid.line(self.header.stop + index)

    def data_among(self, numbers: list[int]) -> Indices:
        return self.numbers[self.is_data & np.isin(self.numbers, numbers)]

    def any_of(self, columns: Iterable[Cells], test: Callable[[Cells], Mask]) -> Mask:
        """The rows in which any of these columns passes the test."""
        found = np.zeros(len(self.numbers), dtype=bool)
        for column in columns:
            found |= test(column)
        return found
