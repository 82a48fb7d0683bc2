"""What the values measure, where the sheet or the limit shows that the settings do not say it."""

import re

from asrp_report import Caution, InputTable, Text

from ..settings import PropellantSettings

_STABILIZER = re.compile(r"stabili[sz]er|안정제|\bdpa\b|diphenylamine|디페닐아민|centralite", re.IGNORECASE)
_CONTENT = re.compile("함량|잔류량|잔존량")


def as_the_sheet_says(
    settings: PropellantSettings, table: InputTable
) -> tuple[PropellantSettings, list[Caution]]:
    """The settings to judge by, with a caution if they differ from those given.

    Velocity is the default, and is judged by the mean. So it must not stand for values that may be of safety.
    """
    if settings.characteristic == "stabilizer":
        return settings, []
    header = table.headers.get("value", "")
    is_stabilizer = bool(_STABILIZER.search(header))
    is_mistaken = settings.characteristic == "velocity" and not settings.could_be_velocity(
        table.frame["value"].median()
    )
    if is_mistaken and not is_stabilizer:
        around = " ".join(map(str, (table.sheet, *table.notes)))  # the notes quote the sheet's title
        is_stabilizer = bool(_CONTENT.search(header) or _STABILIZER.search(around))
    if is_stabilizer:
        change: dict[str, object] = {"characteristic": "stabilizer"}
        if settings.characteristic == "other":
            change = {"safety": True}
        text = Text("The sheet names the values as stabilizer, so they were judged as a matter of safety.")
    elif is_mistaken:
        change = {"characteristic": "other"}
        text = Text("The values were not judged as velocities: the limit is too far from a new lot's value.")
    else:
        return settings, []
    caution = Caution("characteristic_mismatch", text, Text("State which characteristic was measured."))
    return settings.model_copy(update=change), [caution]
