"""A built workbook whose cells call our own VBA in LibreOffice, and through it udf_server.py.

LibreOffice runs both branches of an #If, so a few lines stand in for xlwings.bas. In our modules
only the members that LibreOffice lacks are replaced. Its VBA reads an error cell as a blank and
shows an error value as text, so errors are left to interpreter.py.
"""

from pyopenvba import ExcelFile

_LACKING = {
    ".Value2": ".Value",
    "oneSheet.ListObjects": "Array()",
    # It gives an argument that is left out before another as 0, where Excel gives it as missing.
    "contents = given": "contents = given: If Not IsArray(given) Then contents = NoZero(given)",
}

_XLWINGS = """\
Global Bridge As Object
Sub Connect(job)
    Set Bridge = job
    JrpForgetServer
End Sub
Function GetConfig(configKey, fallback, source)
    ' LibreOffice has a FileExists of its own, so this must be a path that is there.
    If Not Bridge Is Nothing Then GetConfig = "/"
End Function
Function NoZero(given)
    If CStr(given) = "0" Then NoZero = Empty Else NoZero = given
End Function
Function WScript()
    Set WScript = New Outside
End Function
Function XLPy()
    Set XLPy = New Outside
End Function
"""

# UNO carries only nested arrays, so tables are taken apart on the way and rebuilt on the way back.
_OUTSIDE = """\
Public Function Run(commandLine, style, waits)
    Run = 0
End Function
Public Function CallUDF(moduleName, functionName, given)
    Dim message(0) As New com.sun.star.beans.NamedValue
    Dim answer, table(), r, c
    message(0).Value = Array(moduleName, functionName, Sent(given))
    answer = Bridge.execute(message)
    If Not IsArray(answer) Then
        CallUDF = Received(answer)
        Exit Function
    End If
    ReDim table(0 To UBound(answer), 0 To UBound(answer(0)))
    For r = 0 To UBound(table, 1)
        For c = 0 To UBound(table, 2)
            table(r, c) = Received(answer(r)(c))
        Next c
    Next r
    CallUDF = table
End Function
Private Function Received(item)
    If VarType(item) = vbDouble Or VarType(item) = vbString Then
        Received = item
    Else
        Received = CLng(item)
    End If
End Function
Private Function Sent(item)
    Dim items(), oneRow(), r, c
    If VarType(item) = vbDate Or VarType(item) = vbCurrency Then
        Sent = CDbl(item)
    ElseIf Not IsArray(item) Then
        Sent = item
    Else
        ReDim items(0 To UBound(item) - LBound(item))
        For r = 0 To UBound(items)
            If IsTable(item) Then
                ReDim oneRow(0 To UBound(item, 2) - LBound(item, 2))
                For c = 0 To UBound(oneRow)
                    oneRow(c) = item(r + LBound(item), c + LBound(item, 2))
                Next c
                items(r) = Sent(oneRow)
            Else
                items(r) = Sent(item(r + LBound(item)))
            End If
        Next r
        Sent = items
    End If
End Function
Private Function IsTable(item)
    On Error GoTo flat
    IsTable = UBound(item, 2) >= 0
    Exit Function
flat:
    IsTable = False
End Function
"""


def open_with_formulas(office, path, server):
    copy = path.with_name(f"libreoffice {path.name}")
    with ExcelFile(path) as file:
        for name, source in file.vba_modules().items():
            for lacking, nearest in _LACKING.items():
                source = source.replace(lacking, nearest)
            file.set_module(name, source)
        file.set_module("xlwings", _XLWINGS.replace("\n", "\r\n"))
        file.vba_project().rename_module("Dictionary", "Outside")
        file.set_module("Outside", _OUTSIDE.replace("\n", "\r\n"))
        file.save(copy)
    office.on_call = lambda message: server.call(*message)
    document = office.open(copy, macros=True)
    document.connect("xlwings.Connect")
    document.recalculate()
    return document
