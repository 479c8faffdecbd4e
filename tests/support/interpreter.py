"""A built workbook's own VBA, xlwings.bas included, running in pyOpenVBA's interpreter.

Imitated here: what VBA asks of the operating system, and the members of Application that the
interpreter lacks. The formulas' calls go on to udf_server.py.
"""

import re
from functools import cache
from typing import NamedTuple
from unittest.mock import patch

import xlwings
from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.apps.excel import Application, ExcelApplication, Worksheet
from pyopenvba.apps.excel._dimensions import SheetDimensions
from pyopenvba.apps.excel._model import WorksheetFunction
from pyopenvba.interpreter._objects import VBAObject, member, method, setter
from pyopenvba.interpreter._parse import parse_module
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt, error

from tests.support.udf_server import ERROR_BASE

PLATFORMS = {
    "windows": {"Mac": False, "VBA7": True, "Win32": True, "Win64": True},
    "windows 32-bit": {"Mac": False, "VBA7": True, "Win32": True, "Win64": False},
    "mac": {"Mac": True, "VBA7": True, "Win32": False, "Win64": True, "MAC_OFFICE_VERSION": 16},
}
WINDOWS_HOME = r"C:\Users\Ann Buyer"
MAC_SANDBOX = "/Users/ann/Library/Containers/com.microsoft.Excel/Data"
PYTHON = rf"{WINDOWS_HOME}\xljrp\Scripts\python.exe"
INSTALLED = {PYTHON: "", rf"{WINDOWS_HOME}\xljrp\xlwings64-{xlwings.__version__}.dll": ""}
OMITTED = MISSING
parsed = cache(parse_module)

# The interpreter has no DLLs and no files, so these replace the declarations of the same names.
_OUTSIDE = """
Function LoadLibrary(ByVal path As String) As Long
    If CreateObject("Computer").Exists(path) Then LoadLibrary = 1
End Function
Function XLPyDLLActivateAuto(Result As Variant, ByVal Config As String, ByVal mode As Long) As Long
    Set Result = CreateObject("Computer").StartServer(Config)
End Function
Function GetConfigFromFile(sFile As String, sName As String, Optional sValue As String) As Boolean
    sValue = CreateObject("Computer").Setting(sFile, sName)
    GetConfigFromFile = Len(sValue) > 0
End Function
Function ReadFile(ByVal FileName As String)
    ReadFile = CreateObject("Computer").ErrorLog()
End Function
"""


class ExcelError(NamedTuple):
    number: int


VALUE, REF, DIV0, NA = map(ExcelError, (2015, 2023, 2007, 2042))


class Computer(VBAObject):
    """Files, the shell and the COM server."""

    def __init__(self, server):
        self.server = server
        self.files = {}  # path -> text
        self.commands = []  # every command that VBA started
        self.on_command = lambda command: 0  # gives the exit code
        self.error_log = ""
        self.popups = []
        self.server_commands = []
        self.server_starts = True
        self.failing_calls = 0
        self.requests = []

    def create(self, name):
        return self if name in ("Computer", "WScript.Shell") else None

    @method
    def Exists(self, path):
        return path in self.files

    @method
    def Setting(self, path, key):
        return dict(re.findall(r'"(.*)","(.*)"', self.files.get(path, ""))).get(key, "")

    @method
    def ErrorLog(self):
        return self.error_log

    @method
    def ExpandEnvironmentStrings(self, text):
        return text.replace("%USERPROFILE%", WINDOWS_HOME).replace("%TEMP%", r"C:\Temp")

    @method
    def Run(self, command, style=MISSING, wait=MISSING):
        self.commands.append(command)
        return VBAInt(self.on_command(command), "Long")

    @method
    def Popup(self, text, seconds, title, style):
        self.popups.append(text)

    @method
    def StartServer(self, command):
        self.server_commands.append(command)
        if not self.server_starts:
            raise error(1000, "Could not activate Python COM server, hr = -2147221164")
        return self

    @method
    def CallUDF(self, module, function, arguments):
        if self.failing_calls:
            self.failing_calls -= 1
            raise error(462, "The remote server machine does not exist or is unavailable")
        self.requests.append(_over_com(arguments))
        return _to_vba(self.server.call(module, function, self.requests[-1]))

    def functions(self):
        """VBA's own functions that reach outside Excel."""

        def attributes(path):
            if path not in self.files:
                raise error(53)
            return VBAInt(0, "Integer")

        def apple_script_task(script, handler, parameters):
            self.commands.append(parameters)
            return ""

        variables = {"USERPROFILE": WINDOWS_HOME, "Temp": r"C:\Temp", "HOME": MAC_SANDBOX}
        return {
            "environ": variables.__getitem__,
            "getattr": attributes,
            "dir": lambda path, kinds: "found" if path in self.files else "",
            "applescripttask": apple_script_task,
            "macscript": lambda script: "".join(re.findall(r'"(.*)"', script)) or MAC_SANDBOX,
        }


class _Application(Application):
    vba_type_name = "Application"
    refuses_help = refuses_macros = False

    @setter("EnableCancelKey")
    def enable_cancel_key(self, mode):
        self.cancel_key = mode

    @member
    def OperatingSystem(self):
        return "Macintosh (Intel) Version 14.5" if self.on_mac else "Windows (64-bit) NT 10.00"

    @member
    def PathSeparator(self):
        return "/" if self.on_mac else "\\"

    @member
    def Path(self):
        return "/Applications/Microsoft Excel.app" if self.on_mac else r"C:\Office"

    @member
    def Hwnd(self):
        return VBAInt(4242, "Long")

    @method
    def Volatile(self):
        self.volatile_calls += 1

    @method
    def Run(self, macro):
        if self.refuses_macros:
            raise error(1004)
        self.macros_run.append(macro)

    @method
    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
        hints = () if ArgumentDescriptions is MISSING else _over_com(ArgumentDescriptions)
        if self.refuses_help or max(map(len, (Description, *hints))) > 255:
            raise error(1004)
        self.help[Macro] = (Category, Description, hints)
        self.ThisWorkbook().saved = False


class _WorksheetFunction(WorksheetFunction):
    vba_type_name = "WorksheetFunction"

    def vba_get(self, name, args=(), named=None):
        """The interpreter's own functions first parse all the workbook's formulas, slowly."""
        if name.lower() == "match" and args[2] == 0:
            wanted, column, _ = args
            cells = [row[0] for row in _to_python(column.vba_get("Value2"))]
            texts = [str(cell).lower() for cell in cells]
            if wanted.lower() not in texts:
                raise error(1004)
            return texts.index(wanted.lower()) + 1.0
        if name.lower() != "counta":
            return super().vba_get(name, args, named)
        (given,) = args
        area, cells = given.first, given.sheet.cells_.items()
        rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
        inside = [cell for (row, column), cell in cells if row in rows and column in columns]
        return float(sum(bool(cell.formula) or cell.value is not EMPTY for cell in inside))


class _Worksheet(Worksheet):
    vba_type_name = "Worksheet"
    calculates = True
    full_calculations = 0

    @member
    def EnableCalculation(self):
        return self.calculates

    @setter("EnableCalculation")
    def enable_calculation(self, enabled):
        self.full_calculations += enabled and not self.calculates
        self.calculates = enabled


class VbaExcel:
    def __init__(self, path, server=None, platform="windows", computer=None):
        self.computer = computer or Computer(server)
        # Our VBA asks for no row's height, and for no used range.
        with (
            patch.object(SheetDimensions, "settle_growth"),
            patch.object(Worksheet, "used_bounds", return_value=None),
        ):
            self.host = ExcelApplication.open(path, with_vba=False)
        self.book = self.host.workbook
        # At the first edit it would take seconds to parse every formula on the sheets. Our VBA
        # reads none of them, and LibreOffice tests those. One that a test enters is still parsed.
        self.book.calculator.build = lambda: None
        self.application = self.host.application
        self.application.__class__ = _Application
        self.application.worksheet_function.__class__ = _WorksheetFunction
        vars(self.application).update(
            on_mac=platform == "mac", volatile_calls=0, macros_run=[], help={}
        )
        for sheet in self.book.sheets_:
            sheet.__class__ = _Worksheet
        interpreter = self.host.interpreter
        interpreter.host.create = self.computer.create
        interpreter._intrinsics = interpreter._intrinsics | {
            name: lambda _, arguments, named, function=function: function(*arguments)
            for name, function in self.computer.functions().items()
        }
        with ExcelFile(path) as file:
            modules = file.vba_project().modules
        # The sheets' modules are empty, and the interpreter has a Dictionary of its own.
        for module in modules:
            if module.kind is VBAModuleKind.standard:
                source = compiled_for(platform, module.source)
                source = _runnable(source) if module.name == "xlwings" else source
                with patch("pyopenvba.interpreter._runtime.parse_module", parsed):
                    self.host.add_module(source, name=module.name)

    @property
    def messages(self):
        return [prompt for _, prompt, _, _ in self.host.dialogs]

    def run(self, name, *arguments):
        """Call a macro or a formula. A list is an array; `range` gives a Range."""
        return _to_python(self.host.interpreter.run(name, [_to_vba(a) for a in arguments]))

    def range(self, reference):
        """A defined name, or an address such as "Plan!B2:C4"."""
        return self.application.vba_get("Range", [reference])

    def enter(self, reference, value):
        self.range(reference).vba_set("Value", _to_vba(value))

    def value(self, reference):
        return _to_python(self.range(reference).vba_get("Value2"))


def compiled_for(platform, source):
    """The lines that a platform's compiler sees."""
    # The interpreter's preprocessor takes no comment after a directive.
    plain = re.sub(r"(?m)^(\s*#[^'\n]*)'.*$", r"\1", source)
    return strip_directives(plain, constants=PLATFORMS[platform])


def _runnable(xlwings_source):
    outside = "|".join(re.findall(r"(?m)^Function (\w+)", _OUTSIDE))
    source = re.sub(rf"(?m)^.*Declare .*Function ({outside}) .*$", "", xlwings_source)
    source = re.sub(rf"(?ms)^Function ({outside})\(.*?^End Function", "", source)
    source = re.sub(r"(?m)^ *Kill \w+", "", source)
    # VBA compares the text "False" with True; the interpreter cannot.
    return re.sub(r'(GetConfig\("SHOW CONSOLE", False\)) = True', r"CBool(\1)", source) + _OUTSIDE


def _to_vba(value):
    if isinstance(value, ExcelError):
        return VBAErrorValue(value.number)
    if isinstance(value, list) and isinstance(value[0], list):
        by_column = [_to_vba(item) for column in zip(*value, strict=True) for item in column]
        return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)
    if isinstance(value, list):
        return VBAArray([(0, len(value) - 1)], items=[_to_vba(item) for item in value])
    if type(value) is int:
        return VBAInt(value, "Long")
    return EMPTY if value is None else value


def _to_python(value, sequence=list, error_value=ExcelError):
    def converted(item):
        return _to_python(item, sequence, error_value)

    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return sequence(map(converted, value.items))
        rows, columns = (range(first, last + 1) for first, last in value.bounds)
        return sequence(sequence(converted(value.get([r, c])) for c in columns) for r in rows)
    if isinstance(value, VBAErrorValue):
        return error_value(value.number)
    assert not isinstance(value, VBAObject) and value is not MISSING, value
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


def _over_com(value):
    return _to_python(value, tuple, lambda number: ERROR_BASE + number)
