"""Tables to fill in, one workbook for each problem. The rows in them are invented."""

import io
from itertools import compress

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


# Further ones for fixed jobs, which show the rules of plans that can be run.
RULE_TEMPLATES: dict[str, dict[str, tuple[str, ...]]] = {
    "travel": {
        "Jobs": (
            "Job,Start,End,From,To,Size",
            "A,08:00,10:30,Harbour,Castle,14",
            "B,09:00,12:00,Castle,Harbour,40",
            "C,10:45,13:00,Harbour,Castle,8",
            "D,12:45,16:00,Castle,Castle,12",
            "E,13:45,17:45,Castle,Harbour,45",
        ),
        "Machines": (
            "Machine,Cost,Count,Base,Capacity,Working time",
            "Minibus,100,,Depot,16,9h",
            "Coach,160,2,Depot,50,9h",
        ),
        "Travel": (
            "From,To,Time (min),Cost",
            "Depot,Harbour,10,4",
            "Depot,Castle,20,8",
            "Harbour,Castle,25,10",
        ),
        "Places": (
            "Place,Latitude,Longitude",
            "Depot,54.32,10.12",
            "Harbour,54.33,10.15",
            "Castle,54.28,10.06",
        ),
        "Breaks": (
            "Machine,Length,Working time,Spread time",
            "Minibus,30m,4.5h,",
            "Coach,30m,4.5h,",
        ),
    },
    "people": {
        "Jobs": (
            "Job,Start,End,People needed,Skill",
            "Gate,08:00,12:00,2,",
            "Tent,09:00,11:00,1,First aid",
            "Shuttle,12:30,15:00,1,Driving",
            "Stage,14:00,17:00,2,",
        ),
        "Staff": (
            "Name,Skills,Available from,Available to,Working time,Break,Break after",
            "Steward 1,First aid,08:00,12:00,8h,30m,5h",
            "Steward 1,,14:00,18:00,,,",
            "Steward 2,Driving,08:00,18:00,8h,30m,5h",
            "Steward 3,First aid; Driving,08:00,18:00,8h,30m,5h",
        ),
    },
}
RULE_TEMPLATE_TITLES = {
    "travel": "Fixed times, with travel and breaks",
    "people": "Fixed times, with named people",
}
_NEED_A_SECOND_TABLE = ("Group", "From", "To", "Size", "Skill")


def template_csv(problem: str) -> bytes:
    """The jobs alone, less the columns that have no effect without the other sheets."""
    rows = [line.split(",") for line in (TEMPLATES | RULE_TEMPLATES)[problem]["Jobs"]]
    kept = [header not in _NEED_A_SECOND_TABLE for header in rows[0]]
    return "".join(f"{','.join(compress(row, kept))}\r\n" for row in rows).encode()


def template_workbook(problem: str) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_numbers": True}) as book:
        bold, as_typed = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for name, lines in (TEMPLATES | RULE_TEMPLATES)[problem].items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 9, 15)
            if name != "Downtime":
                sheet.set_column(0, 0, 15, as_typed)  # or Excel turns the id 007 into 7
            sheet.freeze_panes(1, 0)
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line.split(","), None if number else bold)
    return content.getvalue()
