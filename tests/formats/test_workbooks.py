import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

import fjscore
from fjscore import InputError
from fjscore.formats import read_bytes
from fjscore.formats.table.grid import workbook
from fjscore.formats.table.templates import TEMPLATES, template_csv, template_workbook


def saved(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def spans(instance):
    show = instance.time_scale.instant
    return [(job.id, show(job.start), show(job.end)) for job in instance.jobs]


JOBS = [["id", "start", "end"], ["A", 1, 2]]


def test_typed_cells_text_cells_and_merged_dates():
    def change(book):
        book["Plan"].merge_cells("C4:C5")
        book["Plan"]["E6"].number_format = "h:mm"

    rows = [
        [None, "Bookings, March"],
        [],
        [None, "ID", "Date", "Start\ntime", "End", "Price"],
        [None, "007", date(2024, 3, 1), time(8, 29, 59, 999_000), " 9:5", 1.234],
        [None, 12, None, "10:00", timedelta(hours=25), 0.1 + 0.2],
        [None, "NA", datetime(2024, 3, 2), time(23), 1 + 2 / 24, "$1,200.50"],
    ]
    instance, _, table = read_bytes(saved(change, Plan=rows), "any.name", machines=1)
    assert spans(instance) == [
        ("007", "2024-03-01 08:30", "2024-03-01 09:05"),
        ("12", "2024-03-01 10:00", "2024-03-02 01:00"),
        ("NA", "2024-03-02 23:00", "2024-03-03 02:00"),
    ]
    assert list(instance.jobs.weight) == [1.234, 0.3, 1200.5]
    assert list(table.row_numbers) == [4, 5, 6]


def test_texts_with_a_decimal_comma_beside_number_cells():
    rows = [["start", "end", "Price"], [1, 2, 7.125], [1, 2, "12,50"], [1, 2, "1,200"]]
    instance, notes, _ = read_bytes(saved(Jobs=rows), "a.xlsx", machines=1, skip_bad_rows=True)
    assert list(instance.jobs.weight) == [7.125, 12.5]
    assert "'1,200' has a comma that may mark decimals or thousands" in notes[-1]


def test_sheets_are_chosen_by_content_and_the_rest_are_named():
    data = saved(
        lambda book: setattr(book["Old"], "sheet_state", "hidden"),
        Old=JOBS,
        Notes=[["Ask Kim"]],
        Fleet=[["Vehicle", "Count", "From", "To"], ["Van", 3, 0, 9]],
        May=[*JOBS, ["B", 1, 3]],
        June=[JOBS[0], ["C", 5, 6]],
    )
    instance, notes, _ = read_bytes(data, "a.xlsx")
    assert (list(instance.jobs.id), instance.machines[0].count) == (["A", "B"], 3)
    assert "The jobs are on the sheet 'May'. Not read: 'Old', 'Notes' and 'June'." in notes
    instance = read_bytes(data, "a.xlsx", sheet="june", extra_sheet="").instance
    assert (list(instance.jobs.id), instance.machines[0].id) == (["C"], "M")
    with pytest.raises(InputError, match="Did you mean 'June'"):
        read_bytes(data, "a.xlsx", sheet="Juno")


@pytest.mark.parametrize("problem", TEMPLATES)
def test_templates_read_as_their_problem_in_full(problem):
    instance, notes, _ = read_bytes(template_workbook(problem), "template.xlsx")
    assert instance.problem == problem
    assert not [note for note in notes if "Not used" in note or "Not read" in note]
    alone = read_bytes(template_csv(problem), "template.csv").instance
    jobs = fjscore.to_dict(instance)["jobs"]
    ungrouped = [{key: value for key, value in job.items() if key != "group"} for job in jobs]
    assert ungrouped == fjscore.to_dict(alone)["jobs"]
    assert instance.caveats == alone.caveats == ()


def test_a_stray_cell_in_the_far_corner_is_refused():
    data = saved(lambda book: book["Jobs"].cell(1_048_576, 16_384, "x"), Jobs=JOBS)
    with pytest.raises(InputError, match="stray cells"):
        read_bytes(data, "a.xlsx")


def test_a_workbook_that_unpacks_to_too_much_is_refused_unopened(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_UNPACKED", 2**20)
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(3 * 2**20))
    with pytest.raises(InputError, match="unpacks to 3 MB"):
        read_bytes(content.getvalue(), "a.xlsx")


def test_an_empty_workbook():
    with pytest.raises(InputError, match="is empty"):
        read_bytes(saved(Sheet=[]), "a.xlsx")
