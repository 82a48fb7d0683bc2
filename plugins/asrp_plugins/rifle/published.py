"""The study's Tables 1 to 3, recomputed."""

from itertools import pairwise

from asrp_report import PublishedTable, PublishedValue, Text

from .model.breakdown import contributions
from .model.history import History, consecutive_periods
from .reading.names import tally

STUDY = Text(
    "T.-S. Shin, H.-S. Seo, H.-J. Lee, S.-Y. Choi and H.-J. Gil, “Reliability Analysis Using Field-Data of "
    "5.56 mm Rifle”, Defense Agency for Technology and Quality, 2020."
)

_ENDS = (
    0, 8_203_555, 17_348_190, 24_297_080, 33_263_243, 42_587_846, 51_688_851, 59_222_635, 65_753_615, 72_822_603,
)  # fmt: skip
_FAILURES = (39_182, 35_138, 38_772, 30_546, 31_528, 27_035, 28_629, 28_308, 30_151)

_COMMA = Text("The study prints a comma for the decimal point; its conclusion has 928.587.")
_QUOTIENT = Text("The printed value is not the study's 72,822,603 rounds divided by the row's failures.")
_CUT = Text("The study cuts off the decimals here; rounded, the quotient is one higher.")

# Name, failures, the printed MRBF and, where that is wrong, the quotient worked out by long division.
_Row = tuple[Text, int, str, tuple[str, Text] | None]
_GROUPS: tuple[_Row, ...] = (
    (Text("Barrel group"), 78_423, "928,587", ("928.587", _COMMA)),
    (Text("Upper receiver group"), 37_501, "1,941.99", ("1,941.88", _QUOTIENT)),
    (Text("Bolt carrier group"), 37_400, "1,947.02", ("1,947.13", _QUOTIENT)),
    (Text("Gas piston group"), 3_630, "20,061.3", None),
    (Text("Recoil spring group"), 18_233, "3,994.0", None),
    (Text("Lower receiver group"), 61_129, "1,191.29", None),
    (Text("Butt stock group"), 52_973, "1,374.71", None),
)
_PARTS: tuple[_Row, ...] = (
    (Text("Charging handle"), 19_126, "3,807", ("3,808", _CUT)),
    (Text("Trigger"), 16_393, "4,442", None),
    (Text("Relieved-body screw"), 15_883, "4,585", None),
    (Text("Gas cylinder plug"), 15_057, "4,836", None),
    (Text("Sear"), 13_588, "5,359", None),
    (Text("Lock washer"), 12_011, "6,063", None),
    (Text("Butt stock hinge"), 11_692, "6,228", None),
    (Text("Sling swivel"), 10_877, "6,695", None),
    (Text("Butt stock screw"), 10_034, "7,257", ("7,258", _CUT)),
    (Text("Firing pin retaining pin"), 9_434, "7,719", None),
)


def study_tables() -> list[PublishedTable]:
    """Each value that the study prints, beside ours."""
    rounds = [end - start for start, end in pairwise(_ENDS)]
    history = consecutive_periods([str(year) for year in range(2010, 2019)], rounds, _FAILURES)
    totals = [
        PublishedValue(Text("Failures"), "289,289", history.failures),
        PublishedValue(Text("MRBF of the item"), "251.73", history.mrbf),
    ]
    scatter = Text(
        "The study takes the rate as constant. Its years differ far beyond chance, so a report on this data "
        "gives the same MRBF with a much wider interval."
    )
    return [
        PublishedTable(STUDY, Text("Table 1: failures and MRBF, 2010 to 2018"), totals, scatter),
        PublishedTable(STUDY, Text("Table 2: MRBF by group"), _recomputed(_GROUPS, history)),
        PublishedTable(
            STUDY, Text("Table 3: MRBF of the ten most often failing parts"), _recomputed(_PARTS, history)
        ),
    ]


def _recomputed(rows: tuple[_Row, ...], history: History) -> list[PublishedValue]:
    tallies = tally((name.template, None, failures) for name, failures, *_ in rows)
    ours = {entry.name: entry.mrbf for entry in contributions(tallies, history, None)}
    return [
        PublishedValue(name, printed, ours[name.template], *(error or (None, None)))
        for name, _, printed, error in rows
    ]
