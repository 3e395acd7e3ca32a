"""Tables for the early/tardy, one-machine and job-shop problems, and machine types."""

import pytest

import fjscore
from fjscore import InputError
from fjscore.formats import File, NeedsOption, read_files
from fjscore.formats.options import Options
from fjscore.model import Machine


def reading(text, *extras, **options):
    files = [File(f"extra{k}.csv", extra.encode()) for k, extra in enumerate(extras)]
    return read_files(File("jobs.csv", text.encode()), files, Options.of(options))


def read(text, *extras, **options):
    return reading(text, *extras, **options).instance


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("id,duration,due,early_cost,tardy_cost\nA,1,2,3,4", "early-tardy"),
        ("j,p_j,w_j,d_j\n1,1,2,3", "early-tardy"),
        ("job,duration,release,tail\nA,1,2,3", "one-machine"),
        ("j,r,p,q\n1,1,2,3", "one-machine"),
        ("job,release,duration,deadline\nA,1,2,30", "one-machine"),
        ("task,duration,predecessors\nA,1,\nB,2,A", "one-machine"),
        ("job,machine,duration\nD,R,1\nD,P,2", "job-shop"),
        ("Order,Op,Work centre,Time (min)\n1,10,Saw,5", "job-shop"),
        ("job,machine 1,time 1,machine 2,time 2\nA,X,1,Y,2", "job-shop"),
        ("job,release,duration,deadline\nA,1,2,3", "tactical"),
        ("job,machine,start,duration\nA,X,1,2\nA,Y,3,2", "tactical"),
        ("Guest,Check-in,Nights,Late fee,Amount due\nA,2024-01-01,2,5,90", "tactical"),
    ],
)
def test_the_columns_show_the_problem(text, problem):
    assert read(text).problem == problem


@pytest.mark.parametrize(
    ("text", "settled_by", "job"),
    [
        ("id,duration,due\nA,2,5", {"problem": "early-tardy"}, ("A", 2, 5, 0, 1)),
        ("id,duration,due\nA,2,5", {"problem": "one-machine"}, ("A", 2, 0, 0, 5)),
        ("id,hours,due,penalty\nA,2,17:00,3", {"origin": "8:00"}, ("A", 2, 9, 0, 3)),
        ("id,duration,due,weight\nA,2h,5h,3", {"duration_unit": "min"}, ("A", 120, 300, 0, 3)),
        ("id,p,due 1,due 2,w\nA,2,5,6,3", {"column": {"due": "due 2"}}, ("A", 2, 6, 0, 3)),
    ],
)
def test_questions(text, settled_by, job):
    with pytest.raises(NeedsOption, match=f"--{next(iter(settled_by)).replace('_', '-')}"):
        read(text)
    assert read(text, **settled_by).jobs[0] == job


def test_costs_are_for_the_user_s_unit_of_time_whatever_the_decimals():
    halves = read("id;duration;due;early cost;tardy cost\nA;1,5;1;0;4\nB;0,5;4;2;0")
    assert fjscore.solve(halves).objective == 0.5 * 4 + 2 * 2
    text = "id,Duration (h),Due date,Due time,Tardy cost per day\nA,6,2024-03-01,12:00,48"
    instance, _, table = reading(text, origin="2024-03-01 08:00")
    assert fjscore.solve(instance).objective == 2 * 48 / 24
    assert table.calendar.instant(6) == "2024-03-01 14:00"


def test_one_machine_with_precedences_and_downtime():
    text = "job,duration,release,deadline,after,delay\nA,4,,,,\nB,2,1,30,A,3\nC,1,,,A; B,"
    instance = read(text, "before,after,delay\nB,C,5", "from,to\n6,8")
    assert instance.jobs == (("A", 4, 0, 0, None), ("B", 2, 1, 0, 30), ("C", 1, 0, 0, None))
    assert instance.precedences == (("A", "B", 3), ("A", "C", 0), ("B", "C", 0), ("B", "C", 5))
    assert instance.unavailable == ((6, 8),)


SHOP = (
    "Order,Step,Machine,Minutes,Ready,Deadline\n"
    "007,20,Drill,30,,\n"
    "007,10,Saw,1h,13/3/24 8:00,13/3/24 12:00\n"
    "NA,10,saw,15,13/3/24 9:30,\n"
)


def test_a_job_shop_on_real_dates_with_downtime():
    instance, notes, table = reading(SHOP, "Machine,Date,From,To\nSAW,2024-03-13,10:00,10:20")
    assert instance.jobs == (
        ("007", (("Saw", 60), ("Drill", 30)), 0, 240),
        ("NA", (("Saw", 15),), 90, None),
    )
    assert instance.machines == (("Drill", ()), ("Saw", ((120, 140),)))
    assert (table.jobs, table.steps) == (["007", "007", "NA"], [1, 0, 0])
    assert "Names that differ only in spelling were joined: 'saw' as 'Saw'." in notes


def test_a_route_in_one_row_may_be_short():
    instance = read("job,machine 1,time 1,machine 2,time 2\nA,X,1,Y,2\nB,Y,3,,")
    assert [job.operations for job in instance.jobs] == [(("X", 1), ("Y", 2)), (("Y", 3),)]


def test_a_job_with_a_bad_operation_is_skipped_whole():
    instance, notes, table = reading(SHOP.replace(",30,", ",soon,"), skip_bad_rows=True)
    assert ([job.id for job in instance.jobs], table.jobs) == (["NA"], [None, None, "NA"])
    assert "Skipped whole, for a bad operation: '007'." in notes


TRIPS = "job,start,end,size,profit\nA,8:00,9:00,small,5\nB,8:30,9:30,large,7"


def test_machine_types_from_a_second_file():
    types = (
        "Type;Number;Working hours;Spread;From;To;Groups\nVan;2;7,5;;;;small\nBus;;;9h;6:00;22:00;"
    )
    instance = read(TRIPS.replace("size", "Category"), types)
    assert instance.problem == "operational"
    assert instance.machines == (
        Machine("Van", 2, working_time=27_000, groups=("small",)),
        Machine("Bus", spread_time=32_400, available=(21_600, 79_200)),
    )
    instance = read(TRIPS, "id,cost,groups\nVan,1,small\nBus,2.5,small large")
    assert (instance.problem, instance.jobs.group) == ("tactical", ("small", "large"))
    assert fjscore.solve(instance).objective == 3.5


def test_weights_by_type_of_machine():
    instance = read("start,end,Profit Van,Profit Bus\n1,2,3,\n1,2,4,5", "id,count\nVan,1\nBus,1")
    assert instance.jobs.weights == ({"Van": 3}, {"Van": 4, "Bus": 5})


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (["job,duration,after\nA,1,B\nB,1,A"], "cycle: 'A' before 'B' before 'A'"),
        (["job,duration,after\nA,1,\nB,1,Z"], "Row 3, column 'after': 'Z' names the unknown job"),
        (["job,duration,tail\nA,1,0\nB,-1,0"], "Row 3, column 'duration': '-1' is negative"),
        (["id,p,d,w\nA,1,2,3\nB,0,2,-3"], "'0' is not a duration above zero.\nRow 3, column 'w'"),
        (["job,step,machine,p\nA,1,X,1\nA,1,X,1"], "'1' is a step of 'A' twice"),
        (["job,step,machine,p\nA,1,X,1\nA,1,Y,1"], "step '1' of 'A' has several machines"),
        (["job,machine,p,deadline\nA,X,1,5\nA,Y,1,6"], "'6' differs from another row"),
        (["job,machine,p\nA,X,1\nA,,1"], "Row 3, column 'machine': the cell is empty"),
        (["job,machine,p\nA,Saw,1\nA,Y,1", "machine,from,to\nSow,1,2"], "Did you mean 'Saw'?"),
        ([SHOP, "machine,from,to\nSaw,1,2"], "do not state times in the same way"),
        ([TRIPS, "id,count\nVan,4000000000"], "rows in 'extra0.csv' cannot be read.\nRow 2"),
        (["id,Hours,due,w\nA,1,45364.5,1"], "a spreadsheet's date numbers"),
        ([TRIPS, "id,spread\nVan,8"], "'8' has no unit"),
        ([TRIPS, "id,groups\nVan,heavy"], "--column group=COL"),
        (["start,end,eligible\n1,2,Van\n1,2,Vam", "id,cost\nVan,1"], "unknown machine 'Vam'"),
    ],
)
def test_faults_are_named(tables, message):
    with pytest.raises(InputError) as raised:
        read(*tables)
    assert message in str(raised.value)


def test_the_bad_rows_of_all_tables_are_listed_at_once():
    with pytest.raises(NeedsOption) as raised:
        read(TRIPS + "\nC,9:00,x,small,1", "id,cost\nVan,1\nBus,-2")
    assert raised.value.cause.splitlines()[::2] == [
        "1 of 3 rows cannot be read.",
        "1 of 2 rows in 'extra0.csv' cannot be read.",
    ]
