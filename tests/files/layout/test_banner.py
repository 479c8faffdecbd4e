"""The formulas that say when a plan is out of date, worked out by LibreOffice."""

import io
from datetime import date, timedelta

import openpyxl
import pytest

from tests.support.desks import three_suppliers
from tests.support.libreoffice import office
from tests.support.patched import cells
from xljrp import desk
from xljrp.files.layout import build
from xljrp.files.layout.workings import STOCK_IS_OLD
from xljrp.files.reading import read_blocks
from xljrp.files.writing import write_results
from xljrp.sheets.examples import example
from xljrp.sheets.fields import SETTINGS

INPUTS, PLAN = "The inputs have changed", "The plan has been typed over"
FIRST_ITEM = 511  # its row on Plan, under the room that is kept for suppliers


def names():
    """The thesis's items in Items!A6:G10, with an awkward name and a column of the buyer's own."""
    thesis = example("thesis")
    own = ["Comment", "ask Jo", None, date(2026, 5, 1), True, 12.5]
    thesis["JRP_Items"] = [[*row, cell] for row, cell in zip(thesis["JRP_Items"], own, strict=True)]
    thesis["JRP_Items"][1][0] = "00123"
    return thesis


@pytest.fixture(scope="module")
def solved():
    return build(names())


@pytest.fixture
def opened(tmp_path):
    def open_workbook(data):
        (tmp_path / "open.xlsx").write_bytes(data)
        document = running.open(tmp_path / "open.xlsx")
        document.recalculate()
        return document

    with office() as running:
        yield open_workbook


def banner(document):
    """With no recalculation asked for: the formulas must follow an edit by themselves."""
    (text,) = {document.value(f"JRP_{sheet}Banner") for sheet in ("Plan", "Calendar", "Compare")}
    return next((start for start in (INPUTS, PLAN) if text.startswith(start)), text)


def test_the_years_sheets_say_when_only_the_week_has_been_solved(opened, tmp_path):
    path = tmp_path / "desk.xlsx"
    path.write_bytes(build(three_suppliers()))
    blocks = read_blocks(path) | read_blocks(path, desk.SHOWN_PLAN)
    write_results(path, path, desk.solve_week(blocks).report())
    document = opened(path.read_bytes())
    assert banner(document).startswith("This sheet is older than this week's orders")
    assert document.value("JRP_ForecastBanner") == ""
    write_results(path, path, desk.solve(read_blocks(path)).report())
    assert banner(opened(path.read_bytes())) == ""


def test_an_open_order_shows_the_banner(opened, solved):
    document = opened(solved)
    document.enter("'Open orders'!B6", 50)
    assert banner(document) == INPUTS
    document.enter("'Open orders'!B6", None)
    assert banner(document) == ""


def test_the_sales_are_watched_though_they_are_not_copied(opened):
    sales = [["Date", "Item", "Quantity"]]
    sales += [[date(2026, month, 5), "Mop heads", 10.5 * month] for month in range(1, 13)]
    document = opened(build(example("buyer", date.today()) | {"JRP_Sales": sales}))
    assert banner(document) == ""
    edits = {
        "C7": (22, 21),
        "B6": ("Mop heads 1", "Mop heads"),
        "A18": (46000, None),
        "E5": ("x", None),
    }
    for cell, (typed, before) in edits.items():
        document.enter(f"Sales!{cell}", typed)
        assert banner(document) == INPUTS, cell
        document.enter(f"Sales!{cell}", before)
        assert banner(document) == "", cell


def test_every_setting_shows_the_banner_until_it_is_put_back(opened, solved):
    document = opened(solved)
    for field in SETTINGS:
        before = document.value(field.name)
        document.enter(field.name, 0 if before == "" else None)
        assert banner(document) == INPUTS, field.name
        document.enter(field.name, None if before == "" else before)
        assert banner(document) == "", field.name


def test_each_kind_of_edit_shows_its_banner_until_it_is_put_back(opened, solved):
    document = opened(solved)
    for cell, value, expected in [
        ("Items!C7", 9.0000001, INPUTS),
        ("Items!C7", None, INPUTS),
        ("Items!C7", "=NA()", INPUTS),
        ("Items!C7", "=4.5*2", ""),
        ("Items!A6", "123", INPUTS),
        ("Items!F5", "Space", INPUTS),
        ("Items!L8", 0, INPUTS),
        ("Items!A11", "A new item", INPUTS),
        ("Items!B40000", "=1/0", INPUTS),
        ("Items!B11", '=""', ""),
        ("Items!Z5", "Pack size", INPUTS),
        ("Items!H7", "my own column", ""),
        ("Items!H6", "=NA()", ""),
        ("Freight!C20", 0.05, INPUTS),
        ("Freight!A25", 15000, INPUTS),
        ("Items!ET5", "Pack size", INPUTS),
        ("Items!AZ500", "a note under no header", ""),
        ("Suppliers!A6", "Acme", INPUTS),
        ("Suppliers!B5", "Lead time", INPUTS),
        ("Columns!B5", "Comment", INPUTS),
        ("JRP_Capacity", "=NA()", INPUTS),
        ("JRP_PlanCycleDays", 14, PLAN),
        ("JRP_PlanDeliveries", 3, PLAN),
        (f"Plan!B{FIRST_ITEM + 4}", 4, PLAN),
        (f"Plan!C{FIRST_ITEM}", 1, PLAN),
    ]:
        before = document.value(cell)
        document.enter(cell, value)
        assert banner(document) == expected, (cell, value)
        document.enter(cell, None if before == "" else before)
        assert banner(document) == "", (cell, value)


def test_an_inserted_row_counts_as_a_change_until_it_is_deleted(opened, solved):
    document = opened(solved)
    for row in ("Items!A6", "Items!A9", "Freight!A21"):
        document.insert_rows(row)
        assert banner(document) == INPUTS
        document.delete_rows(row)
        assert banner(document) == ""


def test_rows_inserted_or_deleted_outside_the_inputs_change_nothing(opened, solved):
    document = opened(solved)
    for row in ("Items!A20", "Items!A2", "Inputs!A8", "Freight!A3"):
        document.insert_rows(row)
    document.delete_rows("Items!A30:A900")
    assert banner(document) == ""


def test_a_deleted_row_counts_as_a_change_until_it_is_typed_again(opened, solved):
    document = opened(solved)
    document.delete_rows("Items!A10")
    assert banner(document) == INPUTS
    for column, value in zip("ABCDEFG", names()["JRP_Items"][5], strict=False):
        document.enter(f"Items!{column}10", value)
    assert banner(document) == ""


def test_sorting_counts_as_a_change_until_the_order_is_back(opened, solved):
    document = opened(solved)
    document.sort("Items!A6:N10", descending=True)
    assert (document.value("Items!A6"), banner(document)) == ("Material 5", INPUTS)
    document.sort("Items!A6:N10")
    assert banner(document) == ""


def test_a_workbook_that_was_never_solved_has_no_banner(opened):
    assert banner(opened(build({"JRP_Items": [["Item"], ["Bolt"]]}))) == ""


def test_results_written_to_the_file_are_up_to_date_and_watched(opened, solved, tmp_path):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(solved)
    blocks = read_blocks(path)
    write_results(path, path, desk.solve(blocks).report())
    document = opened(path.read_bytes())
    assert banner(document) == ""
    document.enter("Items!B10", 6)
    assert banner(document) == INPUTS


def test_a_later_release_may_add_settings_anywhere(opened, solved, tmp_path):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(solved)
    blocks = read_blocks(path)
    later = desk.solve(blocks).report()
    later["JRP_SolvedSettings"] = [["JRP_Newer", 5], *later["JRP_SolvedSettings"][::-1]]
    write_results(path, path, later)
    document = opened(path.read_bytes())
    assert banner(document) == ""
    document.enter("JRP_OrderCost", 6)
    assert banner(document) == INPUTS


def test_a_closed_date_under_the_others_is_a_change(opened):
    data = build(names() | {"JRP_ClosedDates": [date(2027, 5, 3), "2027-12-24 to 2028-01-02"]})
    document, (first,), (second,), *rest = (
        opened(data),
        *cells(openpyxl.load_workbook(io.BytesIO(data)), "JRP_ClosedDates"),
    )
    assert (first.value.date(), second.value[:4], banner(document)) == (
        date(2027, 5, 3),
        "2027",
        "",
    )
    document.enter(f"Inputs!{rest[50][0].coordinate}", 46_600)
    assert banner(document) == INPUTS


def test_a_supplier_s_cycle_or_start_day_typed_over_shows_the_banner(opened):
    document = opened(build(three_suppliers()))
    for cell in ("Plan!B8", "Plan!C10"):
        before = document.value(cell)
        assert banner(document) == ""
        document.enter(cell, before + 7)
        assert banner(document) == PLAN
        document.enter(cell, before)


def test_orders_says_when_the_stock_has_lasted_until_the_next_review(opened):
    document = opened(build(three_suppliers(JRP_StockDate=date.today() - timedelta(7))))
    assert "too old" in document.value("JRP_OrdersBanner")
    assert banner(document) == ""


@pytest.mark.parametrize(("review", "age", "is_old"), [(14, 13, False), (2, 2, True)])
def test_the_stock_s_age_is_judged_by_the_days_between_reviews(opened, review, age, is_old):
    names = three_suppliers(JRP_StockDate=date.today() - timedelta(age), JRP_ReviewDays=review)
    assert opened(build(names)).value("JRP_OrdersBanner") == (STOCK_IS_OLD if is_old else "")
