import gc
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from xdist.scheduler import LoadFileScheduling

from tests.support import libreoffice

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Nearly every test in these files is slow. Elsewhere, one of over half a second is marked itself.
SLOW_FILES = """
    buying/test_edits buying/test_send buying/test_six_weeks
    excel/add_in/test_buttons excel/add_in/test_checks excel/add_in/test_project
    excel/add_in/test_released_macros excel/add_in/test_what_if excel/add_in/test_wrappers
    excel/macros/* excel/test_doctor excel/test_exit
    files/layout/* files/upgrading/* files/test_filters files/test_grafting files/test_writing*
    model/test_*simulation
    sheets/reading/test_any_grid sheets/reading/test_cases sheets/test_orders_sheet
    solvers/orders/test_reference_lists solvers/orders/test_replayed solvers/orders/test_weeks
    solvers/test_direct solvers/test_few_items solvers/test_refusals solvers/test_suppliers
    test_cli* test_narrow_indexes test_package test_released test_walk_through windows/*
"""
# The slow tests that run on the oldest dependencies too: between them they use each one's calls.
ON_OLDEST = """
    buying/test_send files/layout/test_build files/reading/* files/test_writing
    files/upgrading/test_upgrade solvers/orders/test_due solvers/orders/test_reference_lists
    solvers/test_direct test_cli* test_released
"""
WINE, UNINSTALLS = "tests/windows/", "windows/test_installer.py"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    here = Path(__file__).parent
    for patterns, mark in ((SLOW_FILES, pytest.mark.slow), (ON_OLDEST, pytest.mark.on_oldest)):
        paths = {path for pattern in patterns.split() for path in here.glob(f"{pattern}.py")}
        for item in items:
            if item.path in paths:
                item.add_marker(mark)
    # Wine's tests start first and the quick files last, so that the workers end together.
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow)
    # The installer's tests end by removing xljrp.
    items.sort(key=lambda item: (not item.nodeid.startswith(WINE), UNINSTALLS in item.nodeid))


def pytest_collection_finish():
    """Workbooks are millions of small objects, and each sweep for litter would visit every test."""
    gc.freeze()
    gc.set_threshold(50_000)


class ByFile(LoadFileScheduling):
    """A file's tests share one worker's workbooks, and all of Wine's share one Windows."""

    def _split_scope(self, nodeid):
        return WINE if nodeid.startswith(WINE) else super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return ByFile(config, log)


def pytest_sessionfinish():
    libreoffice.stop()


@pytest.fixture(autouse=True, scope="session")
def own_home(tmp_path_factory):
    """On Windows and macOS, `xljrp new` notes its Python in the user's home folder."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.platform in ("win32", "darwin"):
            for variable in ("HOME", "USERPROFILE"):
                patch.setenv(variable, str(tmp_path_factory.getbasetemp()))
        yield
