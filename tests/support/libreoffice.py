"""A private, headless LibreOffice. Tests that need it skip where it is missing, but not in CI.

UNO loads only in the Python that LibreOffice was built for, so libreoffice_driver.py runs there
and takes its orders as lines of JSON.
"""

import contextlib
import functools
import json
import os
import re
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import uuid
from pathlib import Path

import pytest

from tests.support.input_files import rewrite

DRIVER = Path(__file__).with_name("libreoffice_driver.py")
MOST_SECONDS = 300  # for any one order
FILTERS = {
    "xlsx": "Calc MS Excel 2007 XML",
    "xlsm": "Calc MS Excel 2007 VBA XML",
    "pdf": "calc_pdf_Export",
}
_TITLES = re.compile(rb'<definedName [^>]*name="_xlnm.Print_Titles".*?</definedName>')

_running, _drivers = contextlib.ExitStack(), []


def convert(path, extension, folder):
    with office() as running:
        return running.convert(path, extension, folder)


@contextlib.contextmanager
def office():
    """For as many documents as you like: `office.open(path)`. They are closed at the end.

    A start takes seconds, so all the tests of one process share a LibreOffice.
    """
    shared = Office(_shared_driver())
    try:
        yield shared
    finally:
        shared.close_documents()


@contextlib.contextmanager
def new_office():
    """One that is not shared, and so starts with the test's own environment variables."""
    with _started() as driver:
        yield Office(driver)


class Office:
    def __init__(self, driver):
        self._driver = driver
        self._opened = []
        self.on_call = None  # answers Basic's calls to the object that Document.connect hands over

    def open(self, path, *, macros=False):
        """A copy with no print titles, which take two thirds of the time. `convert` keeps them."""
        with tempfile.TemporaryDirectory() as folder:
            copy = shutil.copy(path, folder)
            rewrite(copy, "xl/workbook.xml", lambda xml: _TITLES.sub(b"", xml))
            self._opened.append(Document(self, self.order("open", _address(copy), macros)))
        return self._opened[-1]

    def convert(self, path, extension, folder, **options):
        """Save a file into another folder as "xlsx", "xlsm" or "pdf"; gives the copy."""
        copy = Path(folder, f"{Path(path).stem}.{extension}")
        copy.parent.mkdir(parents=True, exist_ok=True)
        self.order("convert", _address(path), _address(copy), FILTERS[extension], options)
        return copy

    def close_documents(self):
        while self._opened and self._driver.poll() is None:
            self._opened.pop().close()

    def order(self, *message):
        try:
            kind, value = self._ask(message)
            while kind == "call":
                kind, value = self._ask(self.on_call(*value))
        except BaseException:  # half-way through an order, it is of no use to the next test
            self._driver.kill()
            self._driver.wait()
            raise
        assert kind == "done", value
        return value

    def _ask(self, message):
        print(json.dumps(message), file=self._driver.stdin, flush=True)
        answered, _, _ = select.select([self._driver.stdout], [], [], MOST_SECONDS)
        assert answered, "LibreOffice does not answer"
        line = self._driver.stdout.readline()
        assert line, "LibreOffice has stopped"
        return json.loads(line)


class Document:
    """An open workbook. `cells` is a defined name, or an address such as "Plan!B2:C4"."""

    def __init__(self, office, number):
        self._order = lambda name, *arguments: office.order(name, number, *arguments)

    def values(self, cells):
        """Rows of numbers and text. A blank is "", and an error is its text, such as "#N/A"."""
        return self._order("values", cells)

    def value(self, cells):
        return self.values(cells)[0][0]

    def shown(self, cells):
        """Rows of text, formatted as on the screen."""
        return self._order("shown", cells)

    def enter(self, cells, value, *, array=False):
        """Put a number, text, None or "=formula" (with ; between arguments) in the first cell.

        With `array`, the formula fills all the cells.
        """
        self._order("enter", cells, value, array)

    def insert_rows(self, cells):
        self._order("insert_rows", cells)

    def delete_rows(self, cells):
        self._order("delete_rows", cells)

    def sort(self, cells, *, descending=False):
        """By the first column; the cells include no header."""
        self._order("sort", cells, descending)

    def recalculate(self):
        self._order("recalculate")

    def connect(self, macro):
        """Hand a macro ("Module.Name") an XJob whose calls go to Office.on_call."""
        self._order("connect", macro)

    def close(self):
        self._order("close")


def _address(path):
    return Path(path).resolve().as_uri()


def _shared_driver():
    if not _drivers or _drivers[-1].poll() is not None:
        stop()
        _drivers.append(_running.enter_context(_started()))
    return _drivers[-1]


def stop():
    """End the shared LibreOffice, if there is one."""
    _running.close()


@contextlib.contextmanager
def _started():
    """A LibreOffice with a new profile. Gives its driver."""
    program = _needed(shutil.which("soffice") if os.name == "posix" else None, "libreoffice-calc")
    python, pipe = _needed(_uno_python(), "python3-uno"), f"xljrp{uuid.uuid4().hex}"
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        subprocess.Popen(
            [
                program,
                "--headless",
                "--norestore",
                f"-env:UserInstallation={_address(profile)}",
                f"--accept=pipe,name={pipe};urp;",
            ],
            env={**os.environ, "TMPDIR": profile},
            start_new_session=True,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process,
        subprocess.Popen(
            [python, "-I", "-B", str(DRIVER), pipe],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as driver,
    ):
        try:
            yield driver
        finally:
            driver.kill()
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@functools.cache
def _uno_python():
    for python in ("/usr/bin/python3", sys.executable):
        check = [python, "-I", "-c", "import uno"]
        if Path(python).exists() and not subprocess.run(check, capture_output=True).returncode:
            return python
    return None


def _needed(found, package):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{package} is not installed")
    return found
