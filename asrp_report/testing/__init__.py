"""Checks for plugin authors to run under pytest. Public."""

import pytest

pytest.register_assert_rewrite(f"{__name__}.contract")

from .contract import PluginContract  # noqa: E402
from .translations import missing_translations  # noqa: E402

__all__ = ["PluginContract", "missing_translations"]
