"""An empty workbook with a sheet for each table of a river's assessment."""

import io

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from grilse.inputs._schema import RIVER_TABLES, TABLES, Column, Table

_TITLE, _HELP, _HEADER = 1, 2, 3
_FORMATS = {"date": "yyyy-mm-dd", "text": "@"}


def workbook() -> bytes:
    book = Workbook()
    book.remove(book.active)
    for name in RIVER_TABLES:
        _lay_out(book.create_sheet(name), TABLES[name])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _lay_out(sheet: Worksheet, table: Table) -> None:
    sheet.cell(_TITLE, 1, table.description).font = Font("Calibri", 12, bold=True)
    names = [name for name in table.columns if name not in ("source", "origin")]
    for number, name in enumerate(names, 1):
        _add_column(sheet, number, table.columns[name], required=name in table.required)
    sheet.row_dimensions[_HELP].height = 66
    sheet.freeze_panes = f"A{_HEADER + 1}"


def _add_column(sheet: Worksheet, number: int, column: Column, required: bool) -> None:
    remark = sheet.cell(_HELP, number, column.help)
    remark.font = Font("Calibri", 9, italic=True, color="555555")
    remark.alignment = Alignment(wrap_text=True, vertical="bottom")
    header = sheet.cell(_HEADER, number, column.name)
    header.font = Font("Calibri", 11, bold=True, color="FFFFFF" if required else "000000")
    header.fill = PatternFill("solid", fgColor="1F4E66" if required else "DCE8EE")
    letter = get_column_letter(number)
    sheet.column_dimensions[letter].width = 24
    sheet.column_dimensions[letter].number_format = _FORMATS.get(column.kind, "General")
    if column.choices:
        choices = DataValidation(type="list", formula1=f'"{",".join(column.choices)}"')
        choices.add(f"{letter}{_HEADER + 1}:{letter}10000")
        sheet.add_data_validation(choices)
