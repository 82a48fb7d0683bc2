"""Every built-in plugin, and the package that `new-plugin` writes, has the shape that docs/plugins.md gives."""

import ast
import re

import pytest

from asrp_report.kit.glossary import stray_terms
from asrp_report.run.registry import Registry
from asrp_report.starters.package import package_files
from asrp_report.wording.catalogue import core_catalogue, read_catalogue
from tests.conftest import ROOT

BUILT_IN = ROOT / "plugins" / "asrp_plugins"
REQUIRED = {
    *("__init__", "settings", "columns", "reading", "model", "analysis", "evidence", "cautions"),
    *("tables", "figures", "chapter", "templates", "locale", "sample"),
}
OPTIONAL = {"values", "wording", "published", "__pycache__"}
USERS_OF_THE_MODEL = {"analysis", "evidence", "cautions", "tables", "figures", "chapter", "values", "wording"}
NAMES = [*sorted(file.parent.name for file in BUILT_IN.glob("*/__init__.py")), "scaffold"]


@pytest.fixture(scope="module", params=NAMES)
def package(request, tmp_path_factory):
    if request.param != "scaffold":
        return BUILT_IN / request.param
    folder = tmp_path_factory.mktemp("scaffold")
    for name, content in package_files("scaffold", Registry()).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder / "asrp_scaffold"


def nodes(folder, kind):
    for file in folder.rglob("*.py"):
        yield from ((file, node) for node in ast.walk(ast.parse(file.read_bytes())) if isinstance(node, kind))


def test_it_has_the_usual_names_and_no_others(package):
    assert {path.stem for path in package.iterdir()} - OPTIONAL == REQUIRED


def test_the_model_words_nothing(package):
    faults = []
    for file, node in nodes(package / "model", ast.ImportFrom):
        names = {alias.name for alias in node.names}
        is_outside = node.level == len(file.relative_to(package).parts)
        modules = {node.module.split(".")[0]} if node.module else names
        if "Text" in names or (is_outside and modules & USERS_OF_THE_MODEL):
            faults.append(f"{file.name}: {ast.unparse(node)}")
    assert faults == []


def test_the_outline_lists_every_section_id(package):
    outline = package / "templates" / f"{package.name.removeprefix('asrp_')}.chapter.outline"
    ids = {
        argument.value
        for _, call in nodes(package, ast.Call)
        if getattr(call.func, "id", None) == "Section"
        for given in (*call.args[2:], *(keyword.value for keyword in call.keywords if keyword.arg == "id"))
        for argument in ast.walk(given)
        if isinstance(argument, ast.Constant) and isinstance(argument.value, str)
    }
    assert ids and ids - set(re.findall(r'"([\w-]+)"', outline.read_text("utf-8"))) == set()


def test_the_catalogue_repeats_no_entry_of_the_core(package):
    assert read_catalogue(package, "ko").keys() & core_catalogue("ko").keys() == set()


def test_a_sentence_is_translated_as_a_sentence(package):
    korean = read_catalogue(package, "ko")
    assert [key for key in korean if key.endswith(".") and "." not in korean[key]] == []


def strays(catalogue):
    return [wording for wording in catalogue.values() if stray_terms(wording)]


def test_the_korean_keeps_to_the_glossary(package):
    assert strays(read_catalogue(package, "ko")) == []


def test_the_cores_korean_keeps_to_the_glossary():
    assert strays(core_catalogue("ko")) == []
