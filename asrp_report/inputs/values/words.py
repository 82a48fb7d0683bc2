"""Words that stand in cells where values are expected."""

import re

from . import plain

# U+110B is what `plain` makes of the Hangul ㅇ, which a Korean keyboard gives for O.
_TRUE = (
    "1 1.0 true t yes y o \u110b ○ ◯ 〇 ● ◎ ⭕ ✓ ✔ ✅ hit h pass p passed success ok go good "
    "명중 합격 성공 양호 정상 적합 예 유"
)
_FALSE = (
    "0 0.0 false f no n x × ✕ ✗ ✘ ❌ miss m missed fail failed failure ng nogo no-go bad "
    "불명중 미명중 비명중 빗나감 불합격 실패 불량 부적합 아니오 아니요 무"
)
FLAGS = dict.fromkeys(_TRUE.split(), True) | dict.fromkeys(_FALSE.split(), False)
DITTO = frozenset(("〃", '"', "″", "”", "상동", "同上", "ditto"))
_NO_RESULT = re.compile(
    r"n/?a|n\.a\.?|n/t|not ?tested|untested|no ?test|미 ?시험|미 ?실시|시험 ?안 ?함|해당 ?없음"
)
_DASH = re.compile(r"[-−–—―‒‐－─ㅡ]+")
_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|#+|[-+.\de]+#)|Err:\d{3}")


def is_dash(text: str) -> bool:
    return _DASH.fullmatch(text) is not None


def means_no_result(text: str) -> bool:
    return is_dash(text) or _NO_RESULT.fullmatch(plain(text)) is not None


def is_error(text: str) -> bool:
    return _ERROR.fullmatch(text) is not None
