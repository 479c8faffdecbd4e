import os
import platform
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.windows.wine import DOCUMENTS, PROGRAMS, RUNTIME, installed_windows


@pytest.fixture(scope="session")
def wine():
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        pytest.skip("Wine runs the installer only on x86-64 Linux")
    if not all(map(shutil.which, PROGRAMS)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("wine or nsis is not installed")
    # Wine looks at each folder of a path whenever it opens a file, so the path is kept short.
    with TemporaryDirectory() as folder, installed_windows(Path(folder)) as windows:
        yield windows


@pytest.fixture
def windows(wine):
    """With xljrp in its usual place, even after a test that removed it."""
    if not wine.path(RUNTIME).exists():
        wine.install(RUNTIME.parent)
    return wine


@pytest.fixture
def folder(windows, tmp_path):
    """An empty folder in Documents, as Windows names it."""
    folder = DOCUMENTS / tmp_path.name
    windows.path(folder).mkdir()
    return folder
