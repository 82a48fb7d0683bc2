"""The checks that run the report again: its numbers and codes, its pages, and what else it derived."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..compose.assemble import compose
from ..compose.elements import Document
from ..model.errors import InputError, PluginError, in_language
from ..record.changed_rows import sheet_values
from ..record.changes import changes_between
from ..record.container import Container
from ..record.differences import differences
from ..record.manifest import RESULT, TABLES, Amendment
from ..record.results import Result
from ..render.archive import full_tables, render_pages, typesetting
from ..render.pdf.layout import has_pango
from ..render.system import install_command
from ..run.amendment import amendment_from
from ..run.archiving import Reproduction
from ..run.policy import default_policy_file
from ..run.registry import Registry
from ..run.result import result_of
from ..run.software import BUILD, code_versions, library_versions, style_digest
from ..spec.sources import SourceFile
from ..wording.text import Text
from .advice import explained, note_other_advice
from .agreement import PROCESSOR_NOISE, Agreement, compare_results
from .integrity import Issued
from .outcome import Status, Topic, Verification
from .page_text import PageText
from .pages import Footing, PageComparison, hidden_texts
from .reproduce import gather_sources, reproduce


class Recomputation:
    """Adds its checks to `outcome`. A disagreement is an alteration only where nothing else can explain it."""

    def __init__(self, issued: Issued, registry: Registry, outcome: Verification) -> None:
        self.issued, self.registry, self.outcome = issued, registry, outcome
        self.manifest = issued.record.manifest
        self.plugins = list(dict.fromkeys(analysis.plugin for analysis in issued.result.analyses))
        # Release 1.0 recorded no build, so its version alone does not show that the code is the same.
        recorded = {**self.manifest.software, BUILD: self.manifest.software.get(BUILD, "–")}
        here = code_versions(registry.plugins[name] for name in self.plugins if name in registry.plugins)
        self._other_code = _changed(recorded, here)
        self._other_software = self._other_code + _changed(recorded, library_versions())
        self._has_style = True

    def run(self, style: Path | None, supplied: Iterable[bytes]) -> PageText | None:
        """Returns the text of the fresh rendering, if one could be made."""
        outcome, stored = self.outcome, gather_sources(self.issued.record, supplied)
        if not self._has_all_it_needs(stored):
            return None
        if self.manifest.style not in (None, style_digest(style)):
            text = Text(
                "The report's own house style was not supplied, so its pages could not be compared in full. "
                "Give its folder to asrp-report verify --style."
            )
            outcome.add("pages", "unsupported", text)
            self._has_style = False
        style, agreement, pages = style if self._has_style and self.manifest.style else None, None, None
        with self._attempt("results", Text("This software cannot compute the report from its sources.")):
            evaluation = reproduce(self.manifest, stored, self.registry, style)
            fields = result_of(evaluation)
            agreement = self._check_results(fields)
        if agreement is None:
            outcome.add("codes", "unsupported", Text("No code was recomputed."))
        else:
            if not evaluation.report.policy:
                self._try_todays_policy(Result.model_validate(fields), stored, style)
            if superseded := evaluation.superseded:
                self._check_amendment(superseded, is_supplied=superseded.reference in stored)
            with self._attempt("pages", Text("The pages cannot be rendered again here.")):
                pages = self._check_pages(evaluation, agreement)
        if changes := self._other_software:
            outcome.notes.append(
                Text("The software differs (recorded → here): {changes:; }.", changes=changes)
            )
        return pages

    @contextmanager
    def _attempt(self, topic: Topic, failure: Text, status: Status = "unsupported") -> Iterator[None]:
        """A step that this software refuses, or in which a plugin breaks, is a finding like any other."""
        try:
            with in_language(self.outcome.language):
                yield
        except (InputError, PluginError) as error:
            self.outcome.add(topic, status, failure, [line.strip() for line in str(error).splitlines()])

    def _has_all_it_needs(self, stored: Mapping[str, bytes]) -> bool:
        absent = [s for s in self.manifest.sources if s.reference not in stored and s.role != "superseded"]
        if withheld := [f"{source.name} {source.sha256}" for source in absent if not source.attached]:
            text = Text(
                "The data is not attached, so nothing was recomputed. "
                "Supply these files (on the command line, with --data)."
            )
            self.outcome.add("results", "unverifiable", text, withheld)
        elif absent:
            text = Text("Nothing was recomputed, since the sources are not as recorded.")
            self.outcome.add("results", "unverifiable", text)
        if plugins := [name for name in self.plugins if not self._has_plugin(name)]:
            text = Text(
                "A plugin is missing: {names:, }. Install it, or start asrp-report with --plugins-dir.",
                names=plugins,
            )
            self.outcome.add("results", "unsupported", text)
        return not (absent or plugins)

    def _has_plugin(self, name: str) -> bool:
        """A built-in analysis is no substitute for a user's plugin of the same name."""
        plugin, software = self.registry.plugins.get(name), self.manifest.software
        if plugin is None or not plugin.yields_its_name:
            return plugin is not None
        # A built-in one has the version of its release. Release 1.0, which recorded no build, had none that yields.
        built_in_versions = (software.get("asrp-report"), plugin.version)
        return BUILD in software and software.get(f"plugin {name}") in built_in_versions

    def _check_results(self, fields: Mapping[str, Any]) -> Agreement:
        outcome, recorded, fresh = self.outcome, self.issued.result, Result.model_validate(fields)
        agreement = compare_results(self.issued.fields, fields, same_build=not self._other_code)
        is_proof = not (self._other_software or agreement.has_noise)
        failure: Status = "altered" if is_proof else "different"
        is_expected = bool(outcome.other_release)
        if agreement.numbers:
            text = Text("Recomputing gives other values for some results (recorded → recomputed).")
            outcome.add("results", failure, text, agreement.numbers, minor=is_expected)
        else:
            outcome.add("results", "intact", Text("Recomputing gives the same numbers."))
        if agreement.codes:
            text = Text("For the same data, policy and date, it gives other codes (report → this release).")
            outcome.add("codes", failure, text, explained(agreement.codes, recorded, fresh))
        else:
            text = Text("For the same data, policy and date, it gives the same codes.")
            outcome.add("codes", "intact", text)
        note_other_advice(recorded, fresh, outcome)
        # A house style may reword titles and reasons, and other results are of course worded otherwise.
        if self._has_style and agreement.wording and not (agreement.numbers or agreement.codes):
            text = Text("The results are worded otherwise (recorded → recomputed).")
            outcome.add(
                "results", "altered" if is_proof else "reworded", text, agreement.wording, is_expected
            )
        return agreement

    def _try_todays_policy(self, fresh: Result, stored: Mapping[str, bytes], style: Path | None) -> None:
        """`fresh` was judged by the default policy that the report carries, which may since have changed."""
        if default_policy_file().sha256 in {source.sha256 for source in self.manifest.sources}:
            return
        failure = Text("The default policy has changed since, and the new one cannot judge this report.")
        with self._attempt("advice", failure, "noted"):
            evaluation = reproduce(self.manifest, stored, self.registry, style, with_default_policy=True)
            recorded, newer = self.issued.result, Result.model_validate(result_of(evaluation))
            moved = {
                (c.scope, c.subject_kind, c.key) for c in changes_between(fresh, newer) if c.kind == "code"
            }
            codes = (change for change in changes_between(recorded, newer) if change.kind == "code")
            if changes := [c for c in codes if (c.scope, c.subject_kind, c.key) in moved]:
                text = Text(
                    "The default policy has changed since, and now gives other codes (report → this release)."
                )
                self.outcome.add("codes", "noted", text, explained(changes, recorded, newer))

    def _check_amendment(self, superseded: SourceFile, is_supplied: bool) -> None:
        name, recorded = superseded.name, self.manifest.amendment
        if not is_supplied:
            note = Text(
                "What the amendment page says of {name} was not checked. "
                "Supply that file (on the command line, with --data).",
                name=name,
            )
            self.outcome.notes.append(note)
            return
        with self._attempt(
            "results", Text("The amendment page could not be compared with {name}.", name=name)
        ):
            # From the attached result, so that neither the processor nor a new method has a say.
            fresh = amendment_from(superseded, self.issued.result)
            if fresh == recorded or (self._other_code and recorded and _gist(fresh) == _gist(recorded)):
                self.outcome.add(
                    "results", "intact", Text("The amendment page agrees with {name}.", name=name)
                )
            else:
                text = Text("The amendment page does not agree with {name}.", name=name)
                self.outcome.add("results", "different" if self._other_code else "altered", text)

    def _check_pages(self, evaluation: Reproduction, agreement: Agreement) -> PageText | None:
        if not has_pango():
            text = Text("Pango is not installed, so the pages were not rendered again.")
            self.outcome.add("pages", "unsupported", text, [install_command()])
            return None
        document = compose(evaluation)
        fresh = PageText(Container(render_pages(document), ""))
        other_typesetting = _changed(self.manifest.typesetting, typesetting())
        same_arithmetic = self._has_style and not (self._other_software or agreement.has_noise)
        self._other_software += other_typesetting
        footing = Footing(
            same_results=not (agreement.numbers or agreement.codes),
            same_build=self._has_style and not self._other_code,
            same_arithmetic=same_arithmetic,
            same_typesetting=same_arithmetic and not other_typesetting,
        )
        letters = {str(code.get("code")) for code in self.issued.result.policy.codes}
        for check in PageComparison(self.issued.text, fresh, footing).checks(letters):
            if self.outcome.is_vouched_for and check.status == "reworded":  # no forgery hides among these
                check = replace(check, is_minor=bool(check.details))
            # Without its house style a report looks otherwise, which is no news. Its numbers must be the same.
            if self._has_style or check.topic == "printed":
                self.outcome.checks.append(check)
        if self._has_style:
            self._check_the_rest(document, fresh, "altered" if footing.same_typesetting else "reworded")
        return fresh

    def _check_the_rest(self, document: Document, fresh: PageText, failure: Status) -> None:
        ours, theirs = hidden_texts(self.issued.container.pdf), hidden_texts(fresh.container.pdf)
        if "intact" in self.outcome.statuses("pages") and ours != theirs:
            text = Text("The file's properties, bookmarks or alternative texts differ.")
            self.outcome.add("pages", failure, text)
        tables, attached = full_tables(document), self.issued.record.attachments.get(TABLES, b"")
        made = {RESULT, TABLES} if tables else {RESULT}
        if self.manifest.made.keys() != made or (tables and not _same_workbook(attached, tables)):
            self.outcome.add("results", failure, Text("The attached tables differ from freshly made ones."))


def _changed(recorded: Mapping[str, str], here: Mapping[str, str]) -> list[str]:
    # A name that is missing from the record, or unknown here, explains nothing.
    return [f"{name} {was} → {here[name]}" for name, was in recorded.items() if here.get(name, was) != was]


def _gist(amendment: Amendment) -> tuple[object, ...]:
    """Another release may choose, name and order the other changes otherwise."""
    codes = [(change.key, change.old, change.new) for change in amendment.changes if change.kind == "code"]
    return amendment.number, amendment.date, codes, amendment.left_out.get("code")


def _same_workbook(attached: bytes, fresh: bytes) -> bool:
    try:
        return attached == fresh or not any(
            differences(sheet_values(attached), sheet_values(fresh), tolerance=PROCESSOR_NOISE)
        )
    except InputError:
        return False
