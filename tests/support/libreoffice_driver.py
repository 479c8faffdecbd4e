"""Carries out libreoffice.py's orders, in a Python that has UNO and nothing of this project."""

import json
import sys
import time
import traceback

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.table import TableSortField
from com.sun.star.task import XJob

NEVER_RUN_MACROS, ALWAYS_RUN_MACROS = 0, 4


def send(kind, value):
    print(json.dumps([kind, value]), flush=True)


def as_tuples(value):
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Bridge(unohelper.Base, XJob):
    def execute(self, arguments):
        send("call", [argument.Value for argument in arguments])
        return as_tuples(json.loads(sys.stdin.readline()))


class Driver:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        for _ in range(1200):
            try:
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                time.sleep(0.1)
        else:
            sys.exit("LibreOffice did not start")
        self.desktop = context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        self.documents = []

    def open(self, address, macros):
        mode = ALWAYS_RUN_MACROS if macros else NEVER_RUN_MACROS
        self.documents.append(self._load(address, MacroExecutionMode=mode, Hidden=True))
        return len(self.documents) - 1

    def convert(self, address, target, filter_name, options):
        """As `soffice --convert-to` does it."""
        document = self._load(address, Hidden=True, ReadOnly=True)
        data = uno.Any("[]com.sun.star.beans.PropertyValue", properties(**options))
        try:
            document.storeToURL(target, properties(FilterName=filter_name, FilterData=data))
        finally:
            document.close(True)

    def values(self, number, cells):
        area = self._area(number, cells)
        return [
            [
                area.getCellByPosition(column, row).String if value is None else value
                for column, value in enumerate(values)
            ]
            for row, values in enumerate(area.DataArray)
        ]

    def shown(self, number, cells):
        area = self._area(number, cells)
        return [
            [area.getCellByPosition(column, row).String for column in range(area.Columns.Count)]
            for row in range(area.Rows.Count)
        ]

    def enter(self, number, cells, value, array):
        area = self._area(number, cells)
        cell = area.getCellByPosition(0, 0)
        if array:
            area.setArrayFormula(value)
        elif isinstance(value, (int, float)):
            cell.Value = value
        elif value is None or value.startswith("="):
            cell.Formula = value or ""
        else:
            cell.String = value

    def insert_rows(self, number, cells):
        rows = self._area(number, cells).Rows
        rows.insertByIndex(0, rows.Count)

    def delete_rows(self, number, cells):
        rows = self._area(number, cells).Rows
        rows.removeByIndex(0, rows.Count)

    def sort(self, number, cells, descending):
        key = TableSortField(Field=0, IsAscending=not descending)
        keys = uno.Any("[]com.sun.star.table.TableSortField", (key,))
        self._area(number, cells).sort(properties(SortFields=keys, ContainsHeader=False))

    def recalculate(self, number):
        self.documents[number].calculateAll()

    def connect(self, number, macro):
        address = f"vnd.sun.star.script:VBAProject.{macro}?language=Basic&location=document"
        self.documents[number].getScriptProvider().getScript(address).invoke((Bridge(),), (), ())

    def close(self, number):
        if document := self.documents[number]:
            self.documents[number] = None
            document.close(True)

    def _load(self, address, **options):
        document = self.desktop.loadComponentFromURL(address, "_blank", 0, properties(**options))
        assert document, f"LibreOffice could not open {address}; it may be open already"
        return document

    def _area(self, number, cells):
        document = self.documents[number]
        sheet, _, address = cells.rpartition("!")
        if sheet:
            return document.Sheets.getByName(sheet.strip("'")).getCellRangeByName(address)
        return document.NamedRanges.getByName(cells).ReferredCells


def main():
    driver = Driver(sys.argv[1])
    while line := sys.stdin.readline():
        name, *arguments = json.loads(line)
        try:
            send("done", getattr(driver, name)(*arguments))
        except Exception:
            send("failed", traceback.format_exc())


if __name__ == "__main__":
    main()
