"""A private Windows under Wine, with no screen, and the installer that is tried on it."""

import contextlib
import functools
import os
import pickle
import select
import shutil
import subprocess
import sys
import time
from pathlib import Path, PureWindowsPath

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PROGRAMS = ("wine", "wineserver", "makensis")
MOST_SECONDS = 600  # for any one step; only a hang comes near it, even on a busy computer

# A space, and letters that the code page (1252) lacks.
USER = "王 小明"
HOME = PureWindowsPath(r"C:\users") / USER
DOCUMENTS = HOME / "Documents"
FIRST_WORKBOOK = DOCUMENTS / "xljrp plan.xlsm"
POINTER = HOME / ".xlwings" / "xljrp.conf"
START_MENU = HOME / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/xljrp"
DROP_FOLDER = HOME / "Desktop" / "xljrp shortcuts"
DEFAULT_FOLDER = HOME / "AppData/Local/Programs/xljrp"
RUNTIME = DEFAULT_FOLDER / "xljrp-python"
SETUP = HOME / "Downloads" / "xljrp-setup.exe"
APP_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\xljrp"

_TESTS_PYTHON = PureWindowsPath(r"C:\tests\python.exe")
# Wine would offer to download the first two, and put entries in this computer's own menus.
# The last is asked for a disk's serial number at every look at a file, which is slow.
_SWITCHED_OFF = "mscoree,mshtml,winemenubuilder.exe,mountmgr.sys="
# Wine has its own copies of these, which would hide that a new Windows has none.
_NOT_IN_WINDOWS = "concrt140,msvcp140,vcomp140,vcruntime140,vcruntime140_1=n"


@functools.cache
def _at_fixed_addresses():
    """At a random address, Wine's heap blocks one that Windows needs at one start in 1,400."""
    prefix = ["setarch", "--addr-no-randomize"]
    is_allowed = shutil.which(prefix[0]) and not subprocess.run([*prefix, "true"]).returncode
    return prefix if is_allowed else []


def eventually(condition, what):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + MOST_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.1)
    return value


@contextlib.contextmanager
def installed_windows(folder):
    """A Windows in `folder`, on which the installer has just been built and run."""
    windows = Windows(folder)
    try:
        windows.boot()
        windows.build_installer()
        windows.install()
        windows.start_desktop()
        yield windows
    finally:
        windows.shut_down()


class Windows:
    def __init__(self, folder):
        self._folder = folder
        self._prefix = folder / "prefix"
        self._wine = {
            "WINEPREFIX": str(self._prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": f"{_SWITCHED_OFF};{_NOT_IN_WINDOWS}",
            "USER": USER,
            "LC_ALL": "C.UTF-8",
        }
        # Wine hands on every variable, and links the user's Documents to HOME if that exists.
        self._environment = {"PATH": os.environ["PATH"], "HOME": f"{folder}/none", **self._wine}
        self.desktop = None

    def path(self, windows_path):
        """Where a file on C: lies on this computer."""
        return self._prefix.joinpath("drive_c", *PureWindowsPath(windows_path).parts[1:])

    def boot(self):
        self._prefix.mkdir()
        # Wine's services start now and stay, so that they hold none of a later program's pipes.
        self._quietly("wineserver", f"-p{MOST_SECONDS}")
        self._quietly("wine", "wineboot", "--init")
        self._quietly("wine", "winecfg", "-v", "win10")
        drivers = r"HKCU\Software\Wine\Drivers"
        self._quietly("wine", "reg", "add", drivers, "/v", "Graphics", "/d", "null", "/f")
        # The desktop that is running has no driver, so windows can be made only on the next.
        self._quietly("wineserver", "--kill")
        self._quietly("wineserver", "--wait")
        self._quietly("wineserver", f"-p{MOST_SECONDS}")
        self._quietly("wine", "wineboot")

    def build_installer(self):
        python = self._folder / "python.zip"
        build = ROOT / ".installer" / "build.py"
        for script in (
            [HERE / "embedded_python.py", python],
            [build, "--python", python, "--uncompressed", "-o", self.path(SETUP)],
        ):
            command = [*_at_fixed_addresses(), sys.executable, "-P", *script]
            subprocess.run(command, env=os.environ | self._wine, check=True, timeout=MOST_SECONDS)

    def install(self, folder=None):
        # NSIS takes the rest of the line for the folder, so its words go without quotes.
        self._quietly("wine", SETUP, "/S", *(f"/D={folder}".split() if folder else ()))

    def start_desktop(self):
        """On a copy of the installed Python, which leaves that free to be replaced."""
        not_beside = shutil.ignore_patterns("xlwings*.dll")
        shutil.copytree(self.path(RUNTIME), self.path(_TESTS_PYTHON.parent), ignore=not_beside)
        self.desktop = self.inside()
        self.desktop.stand_in_for_excel()

    def inside(self):
        """A new process whose methods are the functions of inside.py."""
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        return Inside(self.start(_TESTS_PYTHON, "-B", HERE / "inside.py", **pipes))

    def start(self, *command, **streams):
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL) | streams
        arguments = [*_at_fixed_addresses(), "wine", *map(str, command)]
        return subprocess.Popen(arguments, env=self._environment, cwd=self.path("C:/"), **streams)

    def run(self, *command):
        """The exit code, the output and the errors. The PATH is that of a new terminal."""
        with self.start(*command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            try:
                printed = process.communicate(timeout=MOST_SECONDS)
            finally:
                process.kill()
        texts = (each.decode("cp1252", "replace").replace("\r\n", "\n") for each in printed)
        return subprocess.CompletedProcess(command, process.returncode, *texts)

    def xljrp(self, *arguments):
        """What the installed command prints. It must succeed."""
        done = self.run(RUNTIME / "bin" / "xljrp.exe", *arguments)
        # Only saving with --json puts the orders' warnings there, and they vary with the date.
        may_warn = "--json" in arguments and "-o" in arguments
        errors = done.stderr.partition("Warnings")[0] if may_warn else done.stderr
        assert (done.returncode, errors) == (0, ""), done.stdout + done.stderr
        return done.stdout

    def dialog(self, title, button):
        """The handle and the text of the dialog with this title, once it offers this button."""

        def found():
            for window, its_title, texts in self.desktop.dialogs():
                if its_title.strip() == title and button in texts:
                    return window, "\n".join(texts)
            return None

        return eventually(found, f"{button} in {title}")

    def answer(self, title, button, typed=None):
        """Press a dialog's button, and give the text that it showed."""
        window, text = self.dialog(title, button)
        if typed is not None:
            self.desktop.type_into(window, str(typed))
        self.desktop.press(window, button)
        eventually(
            lambda: all(w != window or "\n".join(t) != text for w, _, t in self.desktop.dialogs()),
            f"{title} to move on",
        )
        return text

    def wait_until_opened(self, workbook):
        note = self.path(f"{workbook}.opened")
        eventually(note.exists, f"{workbook} to be opened")

    def wait_until_unused(self, runtime=RUNTIME):
        libraries = [str(runtime / each.name) for each in self.path(runtime).glob("*.dll")]
        eventually(lambda: not any(map(self.desktop.is_in_use, libraries)), "Python to end")

    def shut_down(self):
        """Ends the programs of this prefix alone, and frees its 1 GB."""
        for flag in ("--kill", "--wait"):
            self._quietly("wineserver", flag, check=False)
        if self.desktop:
            self.desktop.close()
        shutil.rmtree(self._prefix, ignore_errors=True)

    def _quietly(self, *command, check=True):
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        arguments = [*_at_fixed_addresses(), *map(str, command)]
        subprocess.run(
            arguments, env=self._environment, check=check, timeout=MOST_SECONDS, **streams
        )


class Inside:
    def __init__(self, process):
        self._process = process

    def __getattr__(self, name):
        def call(*arguments):
            pickle.dump((name, arguments), self._process.stdin)
            self._process.stdin.flush()
            answered, _, _ = select.select([self._process.stdout], [], [], MOST_SECONDS)
            assert answered, f"{name} did not end"
            answer, trouble = pickle.load(self._process.stdout)
            if trouble:
                raise OSError(trouble)
            return answer

        return call

    def __enter__(self):
        return self

    def __exit__(self, *trouble):
        self.close()

    def close(self):
        self._process.stdin.close()
        try:
            self._process.wait(MOST_SECONDS)
        finally:
            self._process.kill()
            self._process.stdout.close()
