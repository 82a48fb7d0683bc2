"""A column that is not read, with what its header and its values say of it."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..columns.profile import Profile
from ..grid import Mask
from ..headers import vocabulary as known
from ..headers.names import Match, Strength
from ..headers.vocabulary import Topic, topic
from ..quoting import quoted, some
from ..sheet import Sheet
from ..spelling.words import outcome

_SEASON = re.compile(r"(?:[^\W\d]+ )+(?:19|20)\d\d|(?:19|20)\d\d년?(?: [^\W\d]+)+")


@dataclass(frozen=True)
class Spare:
    sheet: Sheet
    position: int
    profile: Profile

    @property
    def title(self) -> str:
        return self.sheet.title(self.position)

    @property
    def header(self) -> str:
        return quoted(self.title)

    def rows_where(self, test: Callable[[str], object]) -> Mask:
        return np.array([bool(test(str(cell))) for cell in self.profile.cells], dtype=bool)[
            self.profile.which
        ]

    def quotes(self, rows: Mask) -> dict[str, object]:
        """The fields of a sentence that says what these rows hold."""
        texts = some((str(self.profile.cells[index]) for index in self.profile.which[rows][:100]), 2)
        return {"header": self.header, "rows": self.sheet.named(rows), "texts": texts}

    @property
    def match(self) -> Match | None:
        """The declared column that its header could name."""
        match = self.sheet.matches.get(self.position)
        return match if match and match.strength != Strength.OTHER else None

    @property
    def is_named_otherwise(self) -> bool:
        """As "failures allowed" is."""
        return self.position in self.sheet.matches and self.match is None

    @property
    def about(self) -> Topic | None:
        if self.position < 0:
            return None
        about = topic(self.title)
        if (
            about in (Topic.ITEM, Topic.CONTEXT)
            and self.profile.holds == "numbers"
            and known.FAULTS.within(self.title)
        ):
            return Topic.QUANTITY  # "ammunition faults" names no item
        is_under_remarks = about is Topic.REMARK and self.profile.holds == "numbers"
        return topic(self.sheet.header.stacks[self.position][-1]) if is_under_remarks else about

    @property
    def may_report(self) -> bool:
        """Its header does not rule out that its words say how a test went."""
        return self.about in (None, Topic.REMARK, Topic.QUANTITY) or bool(known.OUTCOME.within(self.title))

    @property
    def is_symbolic(self) -> bool:
        """It holds marks such as O and X, and no word for a result."""
        return not any(
            (said := outcome(text)) and said.failed is not None for text in self.profile.texts[:20]
        )

    @property
    def is_dated(self) -> bool:
        """It holds dates or years that may be those of the test. 2000 under "weight" is no year."""
        profile, title = self.profile, self.title
        if known.TO_COME.within(title) or known.MADE.within(title):
            return False
        if profile.holds == "dates":
            return self.about in (None, Topic.CONTEXT) or not profile.mostly(lambda cell: str(cell).isdigit())
        if profile.holds == "numbers":  # 04년, or a spreadsheet's day number
            is_told = known.DATE.within(title) or profile.mostly(lambda cell: "년" in str(cell))
            return bool(is_told) and not self.about and bool(profile.years[profile.is_filled].all())
        return not self.about and profile.mostly(lambda cell: _SEASON.fullmatch(str(cell)))
