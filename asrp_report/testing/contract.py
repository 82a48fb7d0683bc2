"""What every plugin must do, as pytest tests."""

import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pytest

from ..api import Report, evaluate
from ..model.errors import InputError
from ..run.analysis_step import RESERVED_KEYS
from ..run.registry import LoadedPlugin, Registry
from ..starters.report_folder import starter_files
from ..starters.sample import SPEC, sample_files
from ..wording.catalogue import LANGUAGES, catalogue_files
from .translations import missing_translations

_HEAVY_LIBRARIES = ("numpy", "pandas", "scipy", "matplotlib", "weasyprint")


class PluginContract:
    """Subclass it under a name that starts with `Test`, and name the plugin.

    class TestContract(PluginContract):
        plugin = "grenade"
    """

    plugin: str
    plugins_dirs: Sequence[str | Path] = ()
    """Where a one-file plugin is."""

    @pytest.fixture
    def loaded(self) -> LoadedPlugin:
        return Registry(self.plugins_dirs).get(self.plugin)

    @pytest.fixture
    def sample(self, loaded: LoadedPlugin, tmp_path: Path) -> Path:
        files = sample_files(loaded)
        assert files, f"the plugin needs a sample: {loaded.folder / 'sample' / SPEC}"
        return _written(files, tmp_path / "sample")

    def _evaluate(self, spec: Path, language: str = "en") -> Report:
        return evaluate(spec, language=language, plugins_dirs=self.plugins_dirs)

    def _outcome(self, spec: Path, language: str = "en") -> dict[str, Any]:
        analysis = self._evaluate(spec, language).result["analyses"][0]
        codes = {f"code of {r['kind']} {r['subject']}": r["code"] for r in analysis["recommendations"]}
        return dict(_leaves(analysis["values"], "values")) | codes

    def test_settings_and_columns_are_described_and_their_names_are_free(self, loaded: LoadedPlugin) -> None:
        fields = loaded.settings_model().model_fields
        assert [name for name, field in fields.items() if not field.description] == []
        keys = [*fields, *(declared.name for declared in loaded.inputs()), *RESERVED_KEYS]
        assert [key for key in keys if keys.count(key) > 1] == []
        for declared in loaded.inputs():
            names = [column.name for column in declared.columns]
            assert len(set(names)) == len(names)
            assert {name for group in declared.one_of for name in group} <= set(names)

    def test_an_installed_plugin_is_listed_without_heavy_imports(self, loaded: LoadedPlugin) -> None:
        if loaded.version is None:
            pytest.skip("a one-file plugin is loaded only on request")
        code = f"import sys, {loaded.module.__name__}; print(*set(sys.modules) & set({_HEAVY_LIBRARIES}))"
        run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
        assert run.stdout.split() == [], "import these inside the hooks that need them"

    def test_the_result_is_the_same_on_every_run_and_in_every_language(self, sample: Path) -> None:
        first = self._outcome(sample)
        assert first
        assert all(self._outcome(sample, language) == first for language in LANGUAGES)

    @pytest.mark.parametrize("language", LANGUAGES)
    def test_the_chapter_renders(self, sample: Path, language: str) -> None:
        report, page = self._evaluate(sample, language), sample.with_suffix(".html")
        report.write(page)
        assert all(r["reason"] for r in report.result["analyses"][0]["recommendations"])
        assert 'class="lead"' in page.read_text("utf-8"), "the chapter needs a summary"

    @pytest.mark.parametrize("language", LANGUAGES)
    def test_the_workbook_from_init_gives_the_samples_result(self, sample: Path, language: str) -> None:
        registry = Registry(self.plugins_dirs)
        spec = _written(starter_files(registry.get(self.plugin), registry, language), sample.parent / "init")
        assert self._outcome(spec) == pytest.approx(self._outcome(sample))

    def test_a_short_table_gives_a_report_or_a_clear_error(self, sample: Path) -> None:
        for kept in (3, 2, 1):
            for file in sample.parent.glob("*.csv"):
                file.write_bytes(b"".join(file.read_bytes().splitlines(keepends=True)[:kept]))
            try:
                self._evaluate(sample).write(sample.with_suffix(".xlsx"), sample.with_suffix(".json"))
            except InputError as error:
                assert str(error)

    def test_a_catalogue_if_there_is_one_is_complete(self, loaded: LoadedPlugin) -> None:
        for language in LANGUAGES:
            if catalogue_files(loaded.folder, language):
                assert missing_translations(str(loaded.folder), language) == []

    def test_published_values_agree_or_are_explained(self, loaded: LoadedPlugin) -> None:
        tables = loaded.call("published_tables") or ()
        assert [value for table in tables for value in table.values if value.outcome == "differs"] == []


def _written(files: Mapping[str, bytes], folder: Path) -> Path:
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder / SPEC


def _leaves(tree: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(tree, dict | list):
        for key, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from _leaves(branch, f"{path}/{key}")
    else:
        yield path, tree
