"""Tables to fill in, one workbook for each problem. The rows in them are invented."""

import io

_TRIPS = (
    "A,08:00,10:30,small",
    "B,09:00,12:00,large",
    "C,10:45,13:00,small",
    "D,12:30,16:00,small",
    "E,13:15,17:45,large",
)
_WORTH = (120, 300, 90, 150, 260)

# The sheets by name, each as lines of comma-separated cells. The first holds the jobs.
TEMPLATES: dict[str, dict[str, tuple[str, ...]]] = {
    "operational": {
        "Jobs": (
            "Job,Start,End,Group,Weight",
            *(f"{trip},{worth}" for trip, worth in zip(_TRIPS, _WORTH, strict=True)),
        ),
        "Machines": (
            "Machine,Count,Working time,Spread time,Available from,Available to,Groups",
            "Van,1,6h,,,,small",
            "Truck,1,,10h,07:00,17:00,small; large",
        ),
    },
    "tactical": {
        "Jobs": ("Job,Start,End,Group", *_TRIPS),
        "Machines": (
            "Machine,Cost,Count,Working time,Spread time,Available from,Available to,Groups",
            "Van,100,,6h,,,,small",
            "Truck,160,2,,10h,07:00,19:00,small; large",
        ),
    },
    "early-tardy": {
        "Jobs": (
            "Job,Duration,Due,Early cost,Tardy cost",
            "A,4,10,1,3",
            "B,2,5,2,4",
            "C,6,12,1,1",
            "D,3,9,0.5,5",
        ),
    },
    "one-machine": {
        "Jobs": (
            "Job,Duration,Release,Tail,Deadline",
            "A,4,0,6,",
            "B,2,1,9,8",
            "C,6,3,2,",
            "D,3,0,4,24",
        ),
        "Precedences": ("Before,After,Delay", "A,C,2"),
        "Downtime": ("From,To", "12,14"),
    },
    "job-shop": {
        "Jobs": (
            "Job,Step,Machine,Duration,Release,Deadline",
            "Frame,1,Saw,3,0,14",
            "Frame,2,Drill,2,,",
            "Frame,3,Paint,4,,",
            "Shelf,1,Drill,4,1,",
            "Shelf,2,Saw,2,,",
            "Shelf,3,Paint,3,,",
        ),
        "Downtime": ("Machine,From,To", "Paint,4,6"),
    },
}


def template_csv(problem: str) -> bytes:
    """The jobs alone."""
    return "".join(f"{line}\r\n" for line in TEMPLATES[problem]["Jobs"]).encode()


def template_workbook(problem: str) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_numbers": True}) as book:
        bold, as_typed = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for name, lines in TEMPLATES[problem].items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 9, 15)
            if name != "Downtime":
                sheet.set_column(0, 0, 15, as_typed)  # or Excel turns the id 007 into 7
            sheet.freeze_panes(1, 0)
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line.split(","), None if number else bold)
    return content.getvalue()
