"""`asrp-report PLUGIN DATA ...`: a command made from a plugin's inputs and settings."""

import contextlib
import re
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from types import UnionType
from typing import TYPE_CHECKING, Annotated, Any, Literal, Union, get_args, get_origin

import click

from ..model.errors import InputError
from ..run.registry import LoadedPlugin
from .as_options import flag_of, with_answers_as_options, with_flags
from .options import FILE, FOLDER

if TYPE_CHECKING:
    from pydantic.fields import FieldInfo

_REPORT_KEYS = ("language", "title", "number", "date", "organisation", "item", "marking", "full_tables")
_READ_KEYS = (
    "sheet",
    "ignore",
    "fraction",
    "fill_down",
    "skip_rows",
    "keep_rows",
    "encoding",
    "decimal",
    "date_order",
)


class OneShot(click.Command):
    """Builds its options only when used: listing the commands must not load every plugin's settings."""

    def __init__(self, plugin: LoadedPlugin) -> None:
        title = getattr(plugin.info.title, "template", plugin.info.title)
        super().__init__(plugin.name, help=f"{title}.", short_help=str(title), callback=self._run)
        self._plugin = plugin

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        self.params = self.params or self._parameters()
        return super().get_params(ctx)

    def _parameters(self) -> list[click.Parameter]:
        from ..inputs.options import ReadOptions
        from ..spec.keys import ReportSettings

        inputs = self._plugin.inputs()
        parameters: list[click.Parameter] = [
            *(click.Argument([i.name], type=FILE, required=i.required) for i in inputs[:1]),
            click.Option(
                ["-o", "--output", "outputs"],
                multiple=True,
                type=FILE,
                help=f"A file to write: .pdf, .html, .json, .docx, .hwpx or .xlsx. [default: {self.name}-report.pdf]",
            ),
            *(
                click.Option([flag_of(i.name)], type=FILE, required=i.required, help=str(i.description))
                for i in inputs[1:]
            ),
            *(_option(name, field) for name, field in self._plugin.settings_model().model_fields.items()),
        ]
        general = [
            *(_option(key, ReportSettings.model_fields[key]) for key in _REPORT_KEYS),
            click.Option(["--policy"], type=FILE, help=ReportSettings.model_fields["policy"].description),
            click.Option(["--style"], type=FOLDER, help=ReportSettings.model_fields["style"].description),
        ]
        if inputs:
            general += [_option(key, ReadOptions.model_fields[key]) for key in _READ_KEYS]
            header = "The header that a column has in the file; INPUT.NAME tells two inputs apart. May be repeated."
            general.append(
                click.Option(["--column", "columns"], multiple=True, metavar="NAME=HEADER", help=header)
            )
            where = "Read only the rows with this value under this header. May be repeated."
            general.append(click.Option(["--where"], multiple=True, metavar="HEADER=VALUE", help=where))
        self._own = {parameter.name for parameter in parameters}
        return parameters + [option for option in general if option.name not in self._own]

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for declared in self._plugin.inputs():
            with formatter.section(f"Columns of {declared.name} (* required)"):
                formatter.write_dl(
                    [(c.name + " *" * c.required, str(c.description)) for c in declared.columns]
                )
        if self._plugin.info.example:
            with formatter.section("Example"):
                formatter.write(f"  asrp-report {self.name} {self._plugin.info.example}\n")

    def _map_columns(self, pairs: Sequence[str], values: dict[str, Any]) -> None:
        """Each goes to the input that it names, or else to the first given one that has such a column."""
        given = [declared for declared in self._plugin.inputs() if declared.name in values]
        homes = {c.name: i.name for i in reversed(given) for c in i.columns}
        for pair in pairs:
            name, _, header = pair.partition("=")
            home, _, column = name.rpartition(".")
            home = home or homes.get(column, "")
            if home in [declared.name for declared in given[1:]]:
                if not isinstance(values[home], dict):
                    values[home] = {"file": values[home], "columns": {}}
                _add(values[home]["columns"], column, header)
            else:
                _add(
                    values.setdefault("columns", {}),
                    name.removeprefix(f"{given[0].name}.") if given else name,
                    header,
                )

    def _run(self, outputs: tuple[Path, ...], **options: Any) -> None:
        from ..spec.inline import inline_spec
        from ..wording.translator import Translator
        from .running import print_outcome, run

        values = {key: value for key, value in options.items() if value is not None and value != ()}
        if "columns" not in self._own:
            self._map_columns(values.pop("columns", ()), values)
        for pair in () if "where" in self._own else values.pop("where", ()):
            _add(values.setdefault("where", {}), *pair.partition("=")[::2])
        if "sheet" not in self._own and len(values.get("sheet", ())) == 1:
            values["sheet"] = values["sheet"][0]
        report_keys = [
            key for key in (*_REPORT_KEYS, "policy", "style") if key in values and key not in self._own
        ]
        report = {key: values.pop(key) for key in report_keys}
        # Kept out of the archived spec, which names no folder of the author's.
        style = {"style": str(report.pop("style"))} if "style" in report else {}
        reference, sources = inline_spec({"report": report, "analysis": [{"plugin": self.name, **values}]})
        outputs = outputs or (Path(f"{self.name}-report.pdf"),)
        try:
            evaluation = run(reference, sources, style, outputs)
        except InputError as error:
            keys, say = {*_READ_KEYS, "columns", "where"} - self._own, Translator(error.language)
            settings = self._plugin.settings_model().model_fields
            problems = [
                with_flags(p, settings, say) if p.file == reference else with_answers_as_options(p, keys, say)
                for p in error.problems
            ]
            raise InputError(*problems, total=error.total, language=error.language) from error
        print_outcome(evaluation, outputs)


def _add(table: dict[str, Any], key: str, text: str) -> None:
    """A key that is given again with another text makes a list."""
    earlier = table.get(key, [])
    texts = list(dict.fromkeys([*([earlier] if isinstance(earlier, str) else earlier), text]))
    table[key] = texts if len(texts) > 1 else text


def _bare(annotation: Any) -> Any:
    """The type without `| None` and `Annotated`."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return _bare(get_args(annotation)[0])
    return annotation


def _option(name: str, field: "FieldInfo") -> click.Option:
    kind, flag = _bare(field.annotation), flag_of(name)
    text = field.description or ""
    if isinstance(field.default, str | int | float) and field.default is not False:
        text += f" [default: {field.default}]"
    common: dict[str, Any] = {"help": text, "required": field.is_required()}
    if kind is bool:
        return click.Option(
            [f"{flag}/--no-{flag[2:]}" if field.default else flag], is_flag=True, default=None, **common
        )
    if get_origin(kind) is Literal:
        return click.Option([flag], type=click.Choice(get_args(kind)), **common)
    if get_origin(kind) in (list, tuple) and _bare(get_args(kind)[0]) is str:
        return click.Option(
            [flag], multiple=True, help=f"{text} May be repeated.", required=field.is_required()
        )
    if get_origin(kind) is list and _bare(get_args(kind)[0]) is int:
        common["help"] = f"{text} May be repeated."
        return click.Option(
            [flag],
            multiple=True,
            metavar="N,N",
            callback=lambda ctx, option, texts: _numbers(texts),
            **common,
        )
    if kind is str:
        return click.Option([flag], **common)
    metavar = "NUMBER" if kind in (int, float) else "YYYY-MM-DD" if kind is date else "VALUE"
    return click.Option(
        [flag], metavar=metavar, callback=lambda ctx, option, value: _as_toml(value), **common
    )


def _numbers(texts: Sequence[str]) -> list[object] | None:
    """All the numbers of an option that is repeated, or given as `4,9` or `[4, 9]`."""
    words = re.findall(r"[^\s,\[\]]+", " ".join(texts))
    return [*map(_as_toml, words)] if texts else None


def _as_toml(text: str | None) -> object:
    """Numbers and lists as the spec would hold them; anything else is left for the settings to judge."""
    import tomllib

    with contextlib.suppress(ValueError):
        return text if text is None else tomllib.loads(f"value = {text}")["value"]
    return text
