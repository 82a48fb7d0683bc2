"""Typesets LaTeX as SVG outlines."""

import logging
import re
from functools import cache

from ..model.errors import PluginError

_SIZE_PX = 14.5
# A binomial coefficient has a bar of no thickness, which PDF viewers draw as a hairline: it then reads as a fraction.
_EMPTY_BAR = re.compile(r'<rect [^>]*height="0"[^>]*/>')


@cache
def formula_svg(latex: str) -> str:
    """The formula as SVG. LaTeX that cannot be typeset is the plugin's fault."""
    from ziamath.zmath import Latex

    # ziafont logs to the root logger, which would install a handler on it unless it has one.
    placeholder = logging.NullHandler()
    logging.root.addHandler(placeholder)
    try:
        return _EMPTY_BAR.sub("", str(Latex(latex, size=_SIZE_PX).svg()))
    except Exception as error:
        raise PluginError(f"the formula {latex!r} cannot be typeset: {error!r}") from error
    finally:
        logging.root.removeHandler(placeholder)
