"""The sentences of the page's templates, which print them with `_("name")`."""

from ..wording.text import Text

SENTENCES = {
    "skip": Text("Skip to the content"),
    "brand": Text("Evaluation reports"),
    "steps": Text("Steps of the work"),
    "step_analysis": Text("Analysis"),
    "step_sheet": Text("Your sheet"),
    "step_settings": Text("Settings"),
    "step_particulars": Text("Cover and approvers"),
    "step_report": Text("Pages and download"),
    "next": Text("Next: {step}"),
    "stale": Text("This report was changed in another tab, so this change was not saved."),
    "reload": Text("Show it as it is now"),
    "offline": Text("The program does not answer, so nothing is being saved. Is its window still open?"),
    "send": Text("Send the file"),
    "working": Text("Working…"),
    "cancel": Text("Cancel"),
    "cancelled": Text("Cancelled. Your entries are kept."),
    "again": Text("Start again"),
    "remove": Text("Remove"),
    "add_row": Text("Add a row"),
    "apply": Text("Apply"),
    "percent_hint": Text("Type a percentage with its % sign."),
    "lines_hint": Text("One to a line."),
    "kicker": Text("Ammunition Stockpile Reliability Program"),
    "home_title": Text("From your test sheet to the evaluation report"),
    "drop_sheet": Text("Drop your sheet here"),
    "drop_sheet_hint": Text(
        "Excel, ODS or CSV, just as you keep it. You will see how it is read before anything is issued."
    ),
    "choose_file": Text("Choose a file"),
    "drop_pdf": Text("Or an earlier report"),
    "drop_pdf_hint": Text(
        "Drop a PDF to start this year's report from it or to verify it. Drop two to compare them."
    ),
    "choose_pdf": Text("Choose PDFs"),
    "in_progress": Text("Reports in progress"),
    "untitled": Text("New report"),
    "discard": Text("Discard"),
    "discard_question": Text("Remove it, with all that was entered for it?"),
    "examples": Text("No sheet at hand? Try an example"),
    "without_file": Text("Begin without a sheet, to plan a test"),
    "privacy": Text(
        "Nothing leaves this computer. Your work is held in memory until the program ends, so download "
        "what you want to keep."
    ),
    "choose_title": Text("What does this sheet hold?"),
    "choose_lead": Text("Choose the analysis for {file}."),
    "fitting": Text("Fits its columns"),
    "other_analyses": Text("Other analyses"),
    "none_fits": Text(
        "No analysis knows most of these columns. Choose one, and say in the next step what each column is."
    ),
    "add_table_to": Text("As a further table of: {title}"),
    "other_file": Text("Choose another file"),
    "remove_file": Text("Remove this file"),
    "add_analysis": Text("Add an analysis"),
    "has_analyses": Text("In this report so far:"),
    "same_file": Text("Or use a file again"),
    "sheet_title": Text("Check how your sheet is read"),
    "tables": Text("Tables of data"),
    "replace_file": Text("Replace the file"),
    "do_without": Text("Do without this table"),
    "table_needed": Text("This table is needed."),
    "table_optional": Text("This table is optional."),
    "use_file": Text("Use {file}"),
    "known_columns": Text("The columns that this analysis can read"),
    "conventions": Text("How numbers, dates and text are written"),
    "question": Text("Question"),
    "please_check": Text("Please check"),
    "faults": Text("{n:,} {n:fault|faults}"),
    "faults_hint": Text("Correct the sheet and drop it here again, or change a role below."),
    "row_number": Text("Row {row}"),
    "rows_read": Text("{n:,} {n:row|rows} of data read. Is each role right?"),
    "undo": Text("Take back the last answer"),
    "forget_answers": Text("Clear all answers"),
    "read_sheet": Text('Read the sheet "{name}" instead'),
    "column_role": Text("Role of column {letter}"),
    "row_role": Text("Role of row {row}"),
    "change_to": Text("Change to"),
    "ignore": Text("Ignore this column"),
    "keep_row": Text("Data, right as it stands"),
    "skip_row": Text("Leave this row out"),
    "sheet_cut": Text(
        "Only the first rows and columns are shown, with any row that is in question. All are read."
    ),
    "settings_title": Text("State the requirement"),
    "settings_lead": Text(
        "Take it from the item's specification: it is never filled in for you. The codes follow as you type."
    ),
    "remove_analysis": Text("Remove this analysis"),
    "more_settings": Text("More settings"),
    "chapter_settings": Text("Chapter title, item, and codes assigned by the approver"),
    "particulars_title": Text("Fill in the cover and the approvers"),
    "particulars_lead": Text(
        "Without a number and approvers, every page is marked DRAFT. Names may be left to be written in "
        "by hand."
    ),
    "more_particulars": Text("More particulars: customer, tests, your own paragraphs"),
    "further_files": Text("Further files: stock register, earlier reports, logo, policy"),
    "report_title": Text("Read the pages, then download"),
    "download_pdf": Text("Download the PDF"),
    "download_folder": Text("The report's folder (ZIP)"),
    "folder_hint": Text(
        "Keep the folder: its report.toml and data build this same report again, here or on the command line."
    ),
    "is_draft": Text("This is marked DRAFT until it has a number and approvers."),
    "no_requirement": Text(
        "An analysis has no requirement, so this report does not say whether its stock meets one."
    ),
    "acknowledge_first": Text("First confirm what was carried over from the earlier report."),
    "not_ready": Text(
        "The report cannot be made yet. The list under the recommended codes says what it needs."
    ),
    "page_of": Text("Page {page} of the report's {pages}"),
    "no_pango": Text(
        "This computer lacks Pango, so it cannot make or show the PDF. HWPX, DOCX, XLSX and the folder "
        "work without it. To install Pango:"
    ),
    "codes": Text("Recommended condition codes"),
    "codes_wait": Text("The codes appear here once that is settled."),
    "no_codes": Text("This analysis recommends no code. Its findings are on the report's pages."),
    "is_example": Text("This is an example: its data and its requirement are synthetic."),
    "unused_file": Text("{file} is not used yet."),
    "why": Text("The evidence"),
    "cautions": Text("Cautions"),
    "only_recommended": Text("These are recommendations. An authorised person assigns the codes."),
    "begun_from": Text("Begun from {file}. Check that all of it holds for this report."),
    "carried": Text("Carried over"),
    "not_carried": Text("Not carried over"),
    "acknowledge": Text("I have checked this"),
    "begin_from": Text("Start this year's report from it"),
    "begin_from_hint": Text(
        "Takes its settings and approvers. Its number, dates, data and the approver's own codes stay behind."
    ),
    "go_on": Text("Go on with this report"),
    "go_on_hint": Text("Takes all of it, with its number and date, and the files that you dropped with it."),
    "verify": Text("Verify it"),
    "verify_hint": Text("Is it as it was issued, and do its numbers follow from its data?"),
    "compare": Text("Compare it with another PDF"),
    "compare_hint": Text("Lists what changed, codes first."),
    "verification": Text("Verification of a report"),
    "comparison": Text("What changed between two reports"),
    "supply_data": Text("Supply data that the PDF does not carry"),
    "swap": Text("Swap old and new"),
    "to_home": Text("To the first page"),
    "to_report": Text("Back to the report"),
    "refused": Text("That could not be done"),
    "changes": Text("Against the present codes"),
    "as_register": Text("As the stock register of this report"),
    "example_lead": Text("The example's values are made up. Change them, and see the codes follow."),
    "faults_settings": Text("Units and ranges are set under Settings."),
}
