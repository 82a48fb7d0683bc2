"""Typesets LaTeX as SVG outlines."""

from functools import cache

from ..errors import PluginError

_SIZE_PX = 14.5


@cache
def formula_svg(latex: str) -> str:
    from ziamath.zmath import Latex

    try:
        return str(Latex(latex, size=_SIZE_PX).svg())
    except Exception as error:
        raise PluginError(f"the formula {latex!r} cannot be typeset: {error!r}") from error
