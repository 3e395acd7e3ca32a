"""Cells that the workbook library does not report as a spreadsheet shows them."""

import io
import struct
import zipfile

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from fjscore.formats import NeedsOption, read_bytes
from tests.formats.tables import spans
from tests.formats.test_workbooks import saved

SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "calcext")
)


def cell(shown, about='office:value-type="string"'):
    return f"<table:table-cell {about}><text:p>{shown}</text:p></table:table-cell>"


def clock(shown, hours):
    return cell(shown, f'office:value-type="time" office:time-value="PT{hours:02}H00M00S"')


def ods(*rows):
    cells = ("".join(x if x.startswith("<") else cell(x) for x in row) for row in rows)
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f"<office:document-content {SPACES}><office:body><office:spreadsheet>"
            f'<table:table table:name="Plan"><table:table-row table:number-rows-repeated="2">'
            f"<table:table-cell/></table:table-row>{body}</table:table>"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def xls(*rows):
    """The least that makes an .xls: texts, and None for #N/A, in a compound file of one stream."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def begin(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    def head(offset):
        return begin(5) + record(0x85, struct.pack("<I2xBx", offset, 1) + b"S") + record(10)

    cells = (
        record(0x205, struct.pack("<HH2xBB", at, column, 0x2A, 1))
        if text is None
        else record(0x204, struct.pack("<HH2xHx", at, column, len(text)) + text.encode())
        for at, row in enumerate(rows)
        for column, text in enumerate(row)
    )
    stream = head(len(head(0))) + begin(16) + b"".join(cells) + record(10)
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x10i", 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0
    )
    chain = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    entries = b"".join(
        struct.pack("<64sHBB3i36xiQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, *rest)
        for name, kind, *rest in (
            ("Root Entry", 5, -1, -1, 1, -2, 0),
            ("Workbook", 2, -1, -1, -1, 2, 4096),
        )
    )
    sectors = header.ljust(512, b"\xff") + chain.ljust(512, b"\xff") + entries.ljust(512, b"\0")
    return sectors + stream.ljust(4096, b"\0")


HEADER = ["id", "start", "end", "group"]
ODS_ERROR = 'office:value-type="string" office:string-value="" calcext:value-type="error"'


@pytest.mark.parametrize(
    "data",
    [
        saved(Plan=[HEADER, ["A", 1, 2, "x"], ["B", 1, 2, "#N/A"], ["#REF!"] * 4]),
        ods(
            HEADER, list("A12x"), [*"B12", cell("#N/A", ODS_ERROR)], [cell("#REF!", ODS_ERROR)] * 4
        ),
        xls(HEADER, list("A12x"), [*"B12", None], [None] * 4),
    ],
    ids=["xlsx", "ods", "xls"],
)
def test_an_error_cell_is_a_bad_cell_and_not_an_empty_one(data):
    with pytest.raises(NeedsOption, match=r"(?s)2 of 3 rows.*'group': '#.*spreadsheet's error"):
        read_bytes(data, "plan")


def test_an_error_is_no_absent_limit():
    machines = [["Machine", "Count", "Working time"], ["Van", 1, "#DIV/0!"]]
    with pytest.raises(NeedsOption, match="'Working time': '#DIV/0!'"):
        read_bytes(saved(Jobs=[HEADER[:3], ["A", 1, 2]], Machines=machines), "plan.xlsx")


@pytest.mark.parametrize("from_1904", [False, True])
def test_times_from_midnight_on(from_1904):
    def change(book):
        book.epoch = CALENDAR_MAC_1904 if from_1904 else book.epoch
        for name in ("A2", "B2", "A3", "B3"):
            book["Plan"][name].number_format = "h:mm"

    data = saved(change, Plan=[["start", "end"], [0.75, 1], [1, 25 / 24]])
    assert spans(read_bytes(data, "plan.xlsx").instance) == ["18:00 > 24:00", "24:00 > 25:00"]


def test_an_ods_has_merged_cells_and_its_times_as_shown():
    merged = cell("2024-05-06", 'office:value-type="string" table:number-rows-spanned="2"')
    data = ods(
        ["date", "start", "end"],
        [merged, clock("20:00", 20), clock("25:00", 25)],
        ["<table:covered-table-cell/>", clock("09:00", 33), clock("24:00:00", 24)],
    )
    assert spans(read_bytes(data, "plan.ods").instance) == [
        "2024-05-06 20:00 > 2024-05-07 01:00",
        "2024-05-06 09:00 > 2024-05-07 00:00",
    ]
