"""Build xljrp-setup.exe, the installer for Windows.

It needs makensis and, except on Windows, Wine: only the Python inside can write its own bytecode.
"""

import argparse
import hashlib
import io
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
import urllib.request
import zipfile
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent

PYTHON_SERIES = "3.13"
PYTHON_URL = "https://www.python.org/ftp/python/3.13.2/python-3.13.2-embed-amd64.zip"
PYTHON_SHA256 = "1e803610b140cbf69dfa2ceaaeb39651bef75a239c381289e827c30862a27b93"
PYTHON_STEM = f"python{PYTHON_SERIES.replace('.', '')}"

PACKAGES = "Lib/site-packages"
# Without `import site`, nothing from another Python on the user's computer can get in.
SEARCH_PATH = (f"{PYTHON_STEM}.zip", ".", PACKAGES, f"{PACKAGES}/win32", f"{PACKAGES}/win32/lib")
# Excel looks for xlwings' DLLs beside python.exe, and so does Windows for pywin32's.
BESIDE_PYTHON = ("xlwings*.dll", "pywin32_system32/*.dll")

# xlwings PRO is not open source, so it is not ours to pass on.
NOT_OURS = ("xlwings/pro", "xlwings/xlwingslib.*", "xlwings-*.dist-info/licenses/LICENSE_PRO.txt")
UNUSED = (
    "*.chm", "*.pth", "*.whl", "*.dist-info/direct_url.json", "adodbapi", "bin", "distlib",
    "isapi", "numpy/**/tests", "pythonwin", "pywin32_system32", "win32/Demos", "win32/scripts",
    "win32/test", "win32com/demos", "win32com/test", "win32comext", "reportlab/fonts/DarkGarden*",
    "**/*.pyi", "numpy/f2py", "numpy/**/include", "numpy/**/*.lib", "numpy/random/_examples",
    "pyopenvba/apps", "pyopenvba/formula", "pyopenvba/interpreter", "pyopenvba/mlang",
    "pyopenvba/shapes",
)  # fmt: skip


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", dest="out", type=Path, default=ROOT / "dist" / "xljrp-setup.exe")
    parser.add_argument(
        "--python",
        type=Path,
        metavar="ZIP",
        help=f"an embeddable 64-bit CPython {PYTHON_SERIES}, in place of the download",
    )
    parser.add_argument("--uncompressed", action="store_true", help="quicker to build, but large")
    options = parser.parse_args()
    makensis = program("makensis", "NSIS")
    wine = [] if os.name == "nt" else [program("wine", "Wine")]
    python = options.python.read_bytes() if options.python else download_python()
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder)
        add_python(stage, python)
        add_packages(stage)
        add_command(stage)
        remove(stage / PACKAGES, (*NOT_OURS, *UNUSED))
        add_licences(stage)
        for script in (HERE / "programs").glob("*.py"):
            shutil.copy(script, stage)
        compile_bytecode(stage, wine)
        pack(stage, options.out.resolve(), makensis, compress=not options.uncompressed)
    print(f"Made {options.out}, {options.out.stat().st_size / 1e6:.0f} MB.")


def program(name: str, product: str) -> str:
    return shutil.which(name) or sys.exit(f"{name} is not on the PATH. Install {product}.")


def download_python() -> bytes:
    try:
        with urllib.request.urlopen(PYTHON_URL, timeout=60) as response:
            data: bytes = response.read()
    except OSError as error:
        sys.exit(f"{PYTHON_URL} could not be fetched ({error}). Give a copy with --python.")
    if hashlib.sha256(data).hexdigest() != PYTHON_SHA256:
        sys.exit(f"{PYTHON_URL} is not the file that was pinned: its SHA-256 differs.")
    return data


def add_python(stage: Path, python: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(python)) as archive:
        if f"{PYTHON_STEM}._pth" not in archive.namelist():
            sys.exit(f"That zip is no embeddable CPython {PYTHON_SERIES}.")
        archive.extractall(stage)
    lines = "".join(f"{folder}\n" for folder in SEARCH_PATH).replace("/", "\\")
    (stage / f"{PYTHON_STEM}._pth").write_text(lines, "ascii", newline="\r\n")
    # It crashes Wine 8. Only `platform` uses it, and does without.
    (stage / "_wmi.pyd").unlink()


def add_packages(stage: Path) -> None:
    packages = stage / PACKAGES
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
    target = [f"--target={packages}", "--platform=win_amd64", f"--python-version={PYTHON_SERIES}"]
    pinned = ["--only-binary=:all:", "--require-hashes", f"--requirement={HERE}/requirements.txt"]
    subprocess.run([*pip, *target, *pinned], check=True)
    subprocess.run([*pip, *target, "--upgrade", str(ROOT)], check=True)
    for pattern in BESIDE_PYTHON:
        for library in list(packages.glob(pattern)):
            library.rename(stage / library.name)


def add_command(stage: Path) -> None:
    """xljrp.exe, made as pip makes it. It has a folder to itself, which goes on the PATH."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.write(stage / PACKAGES / "xljrp" / "__main__.py", "__main__.py")
    starter = (stage / PACKAGES / "distlib" / "t64.exe").read_bytes()
    command = stage / "bin" / "xljrp.exe"
    command.parent.mkdir()
    command.write_bytes(starter + b"#!<launcher_dir>\\..\\python.exe\n" + script.getvalue())


def remove(folder: Path, patterns: tuple[str, ...]) -> None:
    for pattern in patterns:
        for path in list(folder.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()


def add_licences(stage: Path) -> None:
    licences = {"Python": [stage / "LICENSE.txt"]}
    for folder in sorted((stage / PACKAGES).glob("*.dist-info")):
        if not folder.name.startswith("xljrp-"):
            files = (path for path in sorted(folder.rglob("*")) if path.is_file())
            found = [path for path in files if path.name.lower().startswith(("licen", "copying"))]
            licences[folder.stem] = found or sys.exit(f"{folder.stem} comes with no licence.")
    sections = [
        f"{'=' * 79}\n{name}\n{'=' * 79}\n\n{path.read_text('utf-8', errors='replace')}"
        for name, paths in licences.items()
        for path in paths
    ]
    preface = (
        "xljrp comes with the following, each under its own licence.\n"
        "Its installer was made with NSIS: https://nsis.sourceforge.io/License"
    )
    text = "\n\n".join([preface, *sections])
    (stage / "Licences.txt").write_text(text, "utf-8", newline="\r\n")


def compile_bytecode(stage: Path, wine: list[str]) -> None:
    """Excel starts Python with -B, so it would otherwise compile everything at every click."""
    # By hash, as unpacking need not keep a file's time.
    compileall = ["-B", "-m", "compileall", "-q", "--invalidation-mode=unchecked-hash", "Lib"]
    command = [*wine, str(stage / "python.exe"), *compileall]
    # Through pipes: under Wine, Python does not start if its output is a file.
    done = subprocess.run(command, cwd=stage, input="", capture_output=True, errors="replace")
    if done.returncode:
        sys.exit(f"The bytecode could not be compiled:\n{done.stdout}{done.stderr}")


def pack(stage: Path, out: Path, makensis: str, *, compress: bool) -> None:
    (xljrp,) = metadata.distributions(name="xljrp", path=[str(stage / PACKAGES)])
    defined = {"STAGE": stage, "OUT": out, "VERSION": xljrp.version, "COMPRESS": int(compress)}
    out.parent.mkdir(parents=True, exist_ok=True)
    flags = [f"-D{name}={value}" for name, value in defined.items()]
    with tempfile.TemporaryDirectory() as folder:
        (actions := Path(folder, "actions.nsh")).write_text(actions_script(), "ascii")
        flags.append(f"-DACTIONS={actions}")
        subprocess.run([makensis, "-V2", "-WX", *flags, str(HERE / "setup.nsi")], check=True)


def actions_script() -> str:
    """For NSIS: the desktop's folder, and a macro that runs another for each action."""
    table = runpy.run_path(str(ROOT / "xljrp" / "excel" / "actions.py"))
    lines = [
        f'!define DROP_FOLDER "$DESKTOP\\{table["WINDOWS_FOLDER"]}"',
        "!macro EachAction do",
        *(f'!insertmacro ${{do}} "{each.title}" {name}' for name, each in table["ACTIONS"].items()),
        "!macroend",
    ]
    return "".join(f"{line}\n" for line in lines)


if __name__ == "__main__":
    main()
