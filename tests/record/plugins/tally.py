"""A tiny analysis for the tests of the record. A lot passes if at most `allowed` of its samples failed."""

from pydantic import Field

from asrp_report import Chapter, Column, Evidence, Figure, Findings, Input, Plugin, Settings, Table, hookimpl


class TallySettings(Settings):
    allowed: int = Field(1, description="Failures allowed.")
    rows: int = Field(0, description="Length of a filler table.")
    figure: bool = Field(False, description="Draw a figure.")


@hookimpl
def describe():
    return Plugin("tally", "Tally", 1)


@hookimpl
def settings_model():
    return TallySettings


@hookimpl
def inputs():
    columns = [
        Column("lot", "text", "Lot."),
        Column("failed", "count", "Failures."),
        Column("remark", "text", "Any."),
    ]
    return [Input("data", "Results.", columns)]


@hookimpl
def analyse(settings, tables):
    frame = tables["data"].frame
    lots = [{"lot": lot, "failed": int(failed)} for lot, failed in zip(frame.lot, frame.failed, strict=True)]
    evidence = [
        Evidence(
            one["lot"], "met" if one["failed"] <= settings.allowed else "missed", f"{one['failed']} failed."
        )
        for one in lots
    ]
    return Findings({"mean": float(frame.failed.mean()), "lots": lots}, evidence)


@hookimpl
def present(findings, settings):
    def draw(axes, say):
        failures = [one["failed"] for one in findings.values["lots"]]
        axes.plot(failures, "o-", alpha=0.8, label="failures")
        axes.fill_between(range(len(failures)), failures, alpha=0.2, label="area")
        axes.axhspan(0, 1, alpha=0.3, color="C1")

    figures = [Figure("failures", "Failures", draw, alt="Failures by lot")] * settings.figure
    filler = [Table("filler", "Filler", ["n"], [[n / 7] for n in range(settings.rows)])] * bool(settings.rows)
    return Chapter([f"The mean is {findings.values['mean']:.2f} failures."], results=[*figures, *filler])
