"""Writes rows as each kind of workbook, with libraries that share no code with the readers."""

import datetime
import io
import zipfile

import openpyxl
import xlwt
from odf import table as odf_table
from odf import text as odf_text
from odf.opendocument import OpenDocumentSpreadsheet


class Percent(float):
    """A fraction in a cell formatted as a percentage."""


def _saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xlsx(sheets, merges=(), hidden_rows=(), edit=lambda book: None):
    """`merges` are (top, bottom, left, right), counted from 1; they and `hidden_rows` apply to every sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                cell = sheet.cell(r, c, value)
                if isinstance(value, Percent):
                    cell.number_format = "0.00%"
        for top, bottom, left, right in merges:
            sheet.merge_cells(start_row=top, end_row=bottom, start_column=left, end_column=right)
        for row in hidden_rows:
            sheet.row_dimensions[row].hidden = True
    edit(book)
    return _saved(book)


def xls(sheets, merges=(), hidden_rows=()):
    book = xlwt.Workbook()
    styles = {datetime.date: xlwt.easyxf("", "yyyy-mm-dd"), Percent: xlwt.easyxf("", "0.00%")}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, bottom, left, right in merges:
            sheet.merge(top - 1, bottom - 1, left - 1, right - 1)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is not None:
                    sheet.write(r, c, value, styles.get(type(value), xlwt.Style.default_style))
        for row in hidden_rows:
            sheet.row(row - 1).hidden = True
    return _saved(book)


def _ods_cell(value, **span):
    if value is None:
        return odf_table.TableCell(**span)
    if isinstance(value, datetime.date):
        cell = odf_table.TableCell(valuetype="date", datevalue=value.isoformat(), **span)
    elif isinstance(value, str):
        cell = odf_table.TableCell(valuetype="string", **span)
    else:
        cell = odf_table.TableCell(
            valuetype="percentage" if type(value) is Percent else "float", value=value, **span
        )
    cell.addElement(odf_text.P(text=str(value)))
    return cell


def ods(sheets, merges=(), hidden_rows=()):
    book = OpenDocumentSpreadsheet()
    spans = {
        (t, le): {"numberrowsspanned": b - t + 1, "numbercolumnsspanned": r - le + 1}
        for t, b, le, r in merges
    }
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := odf_table.Table(name=name))
        for r, row in enumerate(rows, 1):
            sheet.addElement(
                line := odf_table.TableRow(visibility="collapse" if r in hidden_rows else "visible")
            )
            for c, value in enumerate(row, 1):
                line.addElement(_ods_cell(value, **spans.get((r, c), {})))
    return _saved(book)


def repacked(content, change, compression=zipfile.ZIP_DEFLATED):
    """A zipped workbook with each part passed through `change(name, bytes)`."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w", compression) as new,
    ):
        for name in old.namelist():
            new.writestr(zipfile.ZipInfo(name), change(name, old.read(name)), compression)
    return out.getvalue()


def replaced(content, old, new):
    changed = repacked(content, lambda _, part: part.replace(old, new))
    assert changed != repacked(content, lambda _, part: part), f"{old} is not in the workbook"
    return changed
