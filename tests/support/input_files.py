"""Workbooks with input names, written by libraries other than the code under test."""

import zipfile

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

from tests.support.inputs import parse
from xljrp.files.reading import read_inputs


def load(source, **files):
    """The problem as `xljrp solve` reads it, with its --items, --rates and --encoding."""
    return parse(read_inputs(source, **files))


def workbook(path, sheets, names, change=None):
    """Save sheets {title: rows} and names {name: formula}; a name "Sheet!X" is the sheet's own."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for scoped, formula in names.items():
        title, _, name = scoped.rpartition("!")
        (book[title] if title else book).defined_names[name] = DefinedName(name, attr_text=formula)
    if change:
        change(book)
    book.save(path)
    return path


def rewrite(path, part, change):
    """Replace a part's bytes with `change(bytes)`, or with each piece that it yields."""
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    changed = change(parts.pop(part, b""))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        for name, data in parts.items():
            package.writestr(name, data)
        with package.open(part, "w") as stream:
            for piece in [changed] if isinstance(changed, bytes) else changed:
                stream.write(piece)
    return path
