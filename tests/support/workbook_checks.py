"""Checks of a macro workbook for what would make Excel repair it, or fail to compile or run it.

Each takes a path and gives a list of complaints. The first four are other people's checkers.
"""

import re
import zipfile
from collections import Counter

import openpyxl
import pyvbaanalysis as analysis
from defusedxml import ElementTree
from openpyxl.formula import Tokenizer
from openpyxl.utils import FORMULAE
from openxml_audit import OpenXmlValidator, ValidationSeverity
from pyopenvba import ExcelFile, PyOpenVBAError, VBAModuleKind, check_file
from pyopenvba.exceptions import VBACompileError

from tests.support.interpreter import PLATFORMS, compiled_for, parsed

_RIBBON = "{http://schemas.microsoft.com/office/2006/01/customui}"
_RIBBON_RELATIONSHIP = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
_RIBBON_ATTRIBUTES = {
    "customUI": set(),
    "ribbon": set(),
    "tabs": set(),
    "tab": {"id", "label"},
    "group": {"id", "label"},
    "button": {"id", "label", "size", "imageMso", "onAction", "screentip", "supertip"},
}
_DOCUMENT = 'VB_Base = "0{000208'  # how the class ids of Excel's workbook and sheets start
# Words that VBA refuses as a parameter's name, though they read like ordinary ones.
_RESERVED = {"currency", "date", "type", "input", "scale", "string", "single", "option", "print"}


def vba_analysis(path, platforms=PLATFORMS, modules=None):
    """Errors anywhere, and even warnings in our own modules."""
    return [
        f"{platform}, {module}: {finding.message}"
        for platform in platforms
        for module, findings in analysis.analyze_workbook(
            path,
            only=modules,
            conditional_compilation=analysis.ConditionalCompilationEnvironment(PLATFORMS[platform]),
        ).items()
        for finding in findings
        if finding.severity is analysis.DiagnosticSeverity.ERROR or module.startswith("Jrp")
    ]


def vba_syntax(path):
    complaints = []
    for platform in PLATFORMS:
        for name, source in _sources(path).items():
            try:
                parsed(compiled_for(platform, source), name=name)
            except VBACompileError as error:
                complaints.append(f"{platform}: {error}")
    return complaints


def vba_container(path):
    try:
        with ExcelFile(path) as file:
            return [*file.validate(), *map(str, check_file(path).issues)]
    except PyOpenVBAError as error:
        return [str(error)]


def package_audit(path):
    findings = OpenXmlValidator().validate(path).errors
    return [str(finding) for finding in findings if finding.severity is ValidationSeverity.ERROR]


def content_type(path):
    types = _part(path, "[Content_Types].xml")
    needed = ("ms-excel.sheet.macroEnabled.main+xml", "ms-office.vbaProject")
    return [f"no content type {kind}" for kind in needed if kind not in types]


def code_names(path):
    """The workbook and each sheet have a document module of their own, and no other exists."""
    book = openpyxl.load_workbook(path)
    wanted = [book.code_name, *(sheet.sheet_properties.codeName for sheet in book)]
    documents = [name for name, text in _sources(path).items() if _DOCUMENT in text]
    return [] if Counter(wanted) == Counter(documents) else [f"{wanted} against {documents}"]


def vba_text(path):
    """What the editor and the project's code page cannot hold."""
    complaints = []
    for name, source in _sources(path).items():
        if not source.isascii():
            complaints.append(f"{name} would change with the computer's code page")
        if re.search(r"(?<!\r)\n", source):
            complaints.append(f"{name} has a line that does not end in CR LF")
        if max(map(len, source.splitlines())) > 1023 or re.search(r"( _\r\n.*?){25}", source):
            complaints.append(f"{name} has a line or a statement that is too long")
    return complaints


def vba_names(path):
    """No public name stands twice, or is also a module's or a range's."""
    procedures = _public_procedures(path)
    names = [*_sources(path), *(procedure.name for procedure in procedures)]
    names += openpyxl.load_workbook(path).defined_names
    return [
        *(f"{name} is ambiguous" for name, n in Counter(map(str.lower, names)).items() if n > 1),
        *(
            f"{procedure.name} has a parameter called {parameter.name}"
            for procedure in procedures
            for parameter in procedure.params
            if parameter.name.lower() in _RESERVED
        ),
    ]


def ribbon(path):
    links = ElementTree.fromstring(_part(path, "_rels/.rels"))
    targets = [link.get("Target") for link in links if link.get("Type") == _RIBBON_RELATIONSHIP]
    if len(targets) != 1:
        return ["the package does not lead to one ribbon"]
    elements = list(ElementTree.fromstring(_part(path, targets[0])).iter())
    complaints = [
        f"{element.tag} has the attributes {sorted(element.attrib)}"
        for element in elements
        if set(element.attrib) != _RIBBON_ATTRIBUTES.get(element.tag.removeprefix(_RIBBON))
    ]
    ids = Counter(element.get("id") for element in elements if element.get("id"))
    complaints += [f"the id {name} stands twice" for name, count in ids.items() if count > 1]
    callbacks = _subs(path, ["IRibbonControl"])
    actions = [element.get("onAction") for element in elements if element.get("onAction")]
    complaints += [f"{action} is no callback" for action in actions if action not in callbacks]
    with ExcelFile(path) as file:
        if "Office" not in [reference.name for reference in file.references()]:
            complaints.append("IRibbonControl needs the Office library")
    return complaints


def buttons(path):
    macros = _subs(path, [])
    return [f"{macro} is no macro" for macro in button_macros(path) if macro not in macros]


def formulas(path):
    """Every function and name in a cell exists, and ours get as many arguments as they take."""
    book = openpyxl.load_workbook(path)
    functions = {p.name: p.params for p in _public_procedures(path) if p.kind == "function"}
    complaints = []
    for formula, place in {formula: place for place, formula in cell_formulas(book)}.items():
        calls = []  # those still open, as [name, commas, has an argument]
        for token in Tokenizer(formula).items:
            if (token.type, token.subtype) == ("FUNC", "CLOSE"):
                name, commas, filled = calls.pop()
                if name in functions:
                    least = sum(not parameter.optional for parameter in functions[name])
                    if not least <= commas + filled <= len(functions[name]):
                        complaints.append(f"{place}: {name} has {commas + filled} arguments")
                elif name not in FORMULAE and not name.startswith("_xlfn."):
                    complaints.append(f"{place}: there is no function {name}")
                continue
            if calls:
                calls[-1][1:] = calls[-1][1] + (token.type == "SEP"), True
            if token.type == "FUNC":
                calls.append([token.value[:-1].rpartition(":")[2], 0, False])
            elif re.fullmatch(r"JRP_\w+", token.value) and token.value not in book.defined_names:
                complaints.append(f"{place}: there is no name {token.value}")
    return complaints


# The quick ones: the analyser takes some seconds for each platform.
CHECKS = (
    vba_syntax, vba_container, package_audit, content_type, code_names, vba_text,
    vba_names, ribbon, buttons, formulas,
)  # fmt: skip


def cell_formulas(book):
    for sheet in book:
        for cell in sheet._cells.values():
            if cell.data_type == "f":
                yield f"{sheet.title}!{cell.coordinate}", getattr(cell.value, "text", cell.value)


def button_macros(path):
    with zipfile.ZipFile(path) as package:
        drawings = [name for name in package.namelist() if name.endswith(".vml")]
    text = "".join(_part(path, name) for name in drawings)
    return re.findall(r"<x:FmlaMacro>(?:\[0\]!)?(.*?)</x:FmlaMacro>", text)


def ribbon_callbacks(path):
    """Each ribbon button's label and callback."""
    found = ElementTree.fromstring(_part(path, "customUI/customUI.xml")).iter(f"{_RIBBON}button")
    return {button.get("label"): button.get("onAction") for button in found}


def _part(path, name):
    with zipfile.ZipFile(path) as package:
        return package.read(name).decode()


def _sources(path):
    with ExcelFile(path) as file:
        return file.vba_modules()


def _public_procedures(path):
    with ExcelFile(path) as file:
        modules = [m for m in file.vba_project().modules if m.kind is VBAModuleKind.standard]
    trees = [parsed(compiled_for("windows", module.source)) for module in modules]
    return [p for tree in trees for p in tree.procedures if p.scope != "private"]


def _subs(path, parameter_types):
    return {
        procedure.name
        for procedure in _public_procedures(path)
        if procedure.kind == "sub" and [p.declared for p in procedure.params] == parameter_types
    }
