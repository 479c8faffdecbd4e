"""Set up all that the tests need, then run them. Other arguments go to pytest.

python tests/run.py               the tests
python tests/run.py --quick       those that take under a minute in all, for everyday work
python tests/run.py --oldest      those that lean on a dependency, on the oldest that xljrp allows
python tests/run.py --benchmarks  the benchmarks, with the peers installed
"""

import argparse
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Carlito has the widths of Excel's Calibri. Without it, the wider DejaVu takes its place.
FONT_PACKAGES = ["fontconfig", "fonts-crosextra-carlito", "fonts-dejavu-core"]
FONT_PACKAGES += ["fonts-wqy-microhei"]  # Chinese letters for the purchase orders
OFFICE_PACKAGES = ["libreoffice-calc", "python3-uno", "poppler-utils", "git", *FONT_PACKAGES]
WINDOWS_PACKAGES = ["wine", "wine64", "nsis"]
SCRATCH_BYTES = 4e9  # about twice what the tests need


def run(*command, **options):
    return subprocess.run([str(part) for part in command], cwd=ROOT, **options)


def environment(folder, *requirements):
    """The Python of a virtual environment that has these installed."""
    python = ROOT / folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        if not importlib.util.find_spec("ensurepip"):  # Debian's Python comes without it
            install_system_packages(["python3-venv"])
        venv.create(ROOT / folder, with_pip=True)
    # pip takes several seconds to find that nothing has changed.
    wanted = (ROOT / "pyproject.toml").read_bytes() + repr((ROOT, requirements)).encode()
    note = ROOT / folder / "installed-from"
    if not note.exists() or note.read_bytes() != wanted:
        install(python, *requirements)
        note.write_bytes(wanted)
    return python


def install(python, *requirements):
    run(
        python,
        "-m",
        "pip",
        "install",
        "-q",
        "--disable-pip-version-check",
        *requirements,
        check=True,
    )


def oldest_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [requirement.replace(">=", "==") for requirement in project["dependencies"]]


def install_system_packages(packages):
    """Where apt can do so without a password. Elsewhere their tests skip, or in CI fail."""
    if not shutil.which("apt-get"):
        return
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ", *packages]
    states = run(*query, capture_output=True, text=True).stdout.split()
    if states == ["installed"] * len(packages):
        return
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-y"]
    if os.geteuid():
        if not shutil.which("sudo"):
            return
        apt = ["sudo", "-n", *apt]
    print(f"Installing {', '.join(packages)} for the tests", flush=True)
    run(*apt, "update")
    run(*apt, "install", "--no-install-recommends", *packages, stdout=subprocess.DEVNULL)


def in_memory():
    """Linux's folder in memory, if it will do: the tests write and delete thousands of files."""
    folder = "/dev/shm"
    if sys.platform != "linux" or "TMPDIR" in os.environ or not os.access(folder, os.W_OK):
        return None
    has_room = shutil.disk_usage(folder).free > SCRATCH_BYTES
    return folder if has_room and not os.statvfs(folder).f_flag & os.ST_NOEXEC else None


def main():
    parser = argparse.ArgumentParser(usage=__doc__, allow_abbrev=False)
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--oldest", action="store_true")
    parser.add_argument("--benchmarks", action="store_true")
    options, rest = parser.parse_known_args()
    if options.benchmarks:
        if not rest or "wine" in rest:
            install_system_packages(WINDOWS_PACKAGES)
        python = environment(".venv-benchmarks", "-e", ".[benchmarks]")
        # Its dependencies are for its documentation; the function measured needs only SciPy.
        install(python, "--no-deps", "stockpyl==1.0.2")
        return run(python, "-m", "tests.benchmarks", *rest).returncode
    if options.quick:
        rest = ["-m", "not slow", *rest]
    else:
        install_system_packages(OFFICE_PACKAGES)
    if options.oldest:
        rest = ["-m", "not slow or on_oldest", *rest]
    if options.quick or options.oldest:
        # The installer has dependencies of its own, so a second run would only repeat the first.
        rest = ["--ignore=tests/windows", *rest]
    else:
        install_system_packages(WINDOWS_PACKAGES)
    if options.oldest:
        python = environment(".venv-oldest", "-e", ".[test]", *oldest_dependencies())
    else:
        python = environment(".venv", "-e", ".[test]")
    # Many tests start a Python, and each would compile the package if bytecode is switched off.
    run(python, "-m", "compileall", "-q", "xljrp", check=True)
    # There is a worker on every core, so NumPy's own threads would only get in their way.
    variables = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    # Only the tests read sheets with openpyxl, whose defused XML parser is written in Python.
    variables["OPENPYXL_DEFUSEDXML"] = "False"
    with tempfile.TemporaryDirectory(dir=in_memory(), ignore_cleanup_errors=True) as scratch:
        variables["TMPDIR"] = scratch
        return run(python, "-m", "pytest", "-q", "-n", "auto", *rest, env=variables).returncode


if __name__ == "__main__":
    sys.exit(main())
