"""Korean particles, which depend on the last sound of the value before them."""

import re

_PARTICLE = re.compile(r"(\*\*)?(은\(는\)|이\(가\)|을\(를\)|과\(와\)|\(으\)로|\(이\)(?=[다며고라]))")
_FORMS = {
    "은(는)": ("은", "는"),
    "이(가)": ("이", "가"),
    "을(를)": ("을", "를"),
    "과(와)": ("과", "와"),
    "(으)로": ("으로", "로"),
    "(이)": ("이", ""),
}
# Digits and Latin letters as they are read aloud.
_SPOKEN = dict(zip("0123456789LMNR%", "영일이삼사오육칠팔구엘엠엔알트", strict=True))
_RIEUL = 8


def attach_particle(word: str, following: str) -> str:
    """Return `following` with a leading 은(는), 이(가), 을(를), 과(와) or (으)로 resolved to suit `word`."""
    match = _PARTICLE.match(following)
    last = word.rstrip(")]”’\"' ")[-1:].upper()
    if not match or not last:
        return following
    spoken = _SPOKEN.get(last, last)[0]
    final = (ord(spoken) - ord("가")) % 28 if "가" <= spoken <= "힣" else 0
    is_open = final == 0 or (final == _RIEUL and match[2] == "(으)로")
    return (match[1] or "") + _FORMS[match[2]][is_open] + following[match.end() :]
