"""Taillard's layouts, and flexible job shop files."""

import random
from collections import Counter

import pytest

from fjscore.formats import NeedsOption, read_bytes
from fjscore.model import InputError
from tests.support.mangling import mangled

JOB_SHOP = """Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
   2   3  840612802  398197754  21  20
Times
 5 7 9
 4 6 8
Machines
 2 1 3
 3 2 1
"""
ROUTES = [[("M2", 5), ("M1", 7), ("M3", 9)], [("M3", 4), ("M2", 6), ("M1", 8)]]
FLOW_SHOP = """number of jobs, number of machines, initial seed, upper bound and lower bound :
   2   4   873654221   99   90
processing times :
 11 12
 21 22
 31 32
 41 42
"""
FLOW_ROUTES = [[(f"M{m}", 10 * m + job) for m in (1, 2, 3, 4)] for job in (1, 2)]
FLEXIBLE = "2 3 1.25\n2 1 1 5 2 2 4 3 6\n2 1 3 2 1 1 7\n"


def read(text, name="shop.txt", **options):
    return read_bytes(text.encode(), name, **options).instance


def routes(text, **options):
    return [list(job.operations) for job in read(text, **options).jobs]


def bare(text, sizes):
    rows = [line for line in text.splitlines() if not any(map(str.isalpha, line))]
    return "\n".join([" ".join(rows[0].split()[:sizes]), *rows[1:]])


@pytest.mark.parametrize(("text", "expected"), [(JOB_SHOP, ROUTES), (FLOW_SHOP, FLOW_ROUTES)])
def test_taillards_layouts_with_and_without_their_words(text, expected):
    for variant in (text, text.upper().replace("\n", "\r\n\r\n"), bare(text, 6), bare(text, 2)):
        assert routes(variant) == expected


def test_a_file_may_hold_several_instances():
    text = JOB_SHOP.replace("5 7 9", "1 1 1") + JOB_SHOP
    assert "first was read of the file's 2 instances" in read(text).caveats[0]
    assert (routes(text, instance=2), read(text, instance=2).caveats) == (ROUTES, ())


def test_overtaking_is_a_caveat_where_it_can_shorten_a_flow_shop():
    assert "may overtake" in read(FLOW_SHOP).caveats[0]
    assert read(FLOW_SHOP.replace("2   4", "2   3").replace(" 41 42\n", "")).caveats == ()


def test_an_open_shop_is_not_taken_for_a_job_shop():
    text = JOB_SHOP.replace("Nb", "number").replace("Times", "processing times :")
    with pytest.raises(NeedsOption, match="open shops") as asked:
        read(text)
    assert routes(text, **asked.value.choices[0].options) == ROUTES


def test_a_jsplib_file_that_was_cut_short_is_no_flow_shop():
    with pytest.raises(InputError, match="announces 4 jobs"):
        read("4 2\n0 5 1 6\n1 7 0 8\n")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (JOB_SHOP.replace("4 6 8", "4 6"), "Line 5 has 2 numbers, and by line 2 it should have 3"),
        (JOB_SHOP.replace("3 2 1\n", "3 2 2\n"), "Line 8 must name each machine from 1 to 3"),
        (JOB_SHOP.replace(" 3 2 1\n", ""), "4 rows should follow, but 3 do"),
        (FLOW_SHOP.replace("22", "-22", 2).replace("4-22", "422"), "Line 5: the duration -22"),
        (FLOW_SHOP.replace("31", "3l"), "Line 6: '3l'"),
    ],
)
def test_errors_name_the_line(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize("name", ["mk.fjs", "mk.txt"])
@pytest.mark.parametrize("text", [FLEXIBLE, FLEXIBLE.replace(" 1.25", "")])
def test_a_flexible_job_shop_is_named_as_such(text, name):
    with pytest.raises(InputError, match=r"flexible job shop: 1 of its 4 operations .* line 2"):
        read(text, name)


def test_a_flexible_file_whose_lines_are_also_pairs_is_not_bent():
    with pytest.raises(InputError, match="flexible job shop"):
        read("1 9\n1 2 1 3 2 4\n")


def test_a_flexible_file_with_no_choice_is_a_job_shop():
    text = FLEXIBLE.replace("2 2 4 3 6", "1 2 4")
    assert routes(text) == [[("M1", 5), ("M2", 4)], [("M3", 2), ("M1", 7)]]
    with pytest.raises(InputError, match="Line 3 of this flexible job shop, operation 2"):
        read(text.replace("1 1 7", "1 1"), "mk.fjs")


@pytest.mark.parametrize(
    ("whole", "name"),
    [
        (JOB_SHOP * 2, "a.txt"),
        (FLOW_SHOP, "a.txt"),
        (bare(JOB_SHOP, 2), "a.txt"),
        (bare(FLOW_SHOP, 5), "a.txt"),
        (FLEXIBLE.replace("2 2 4 3 6", "1 2 4"), "a.fjs"),
    ],
    ids=["job", "flow", "bare job", "bare flow", "flexible"],
)
def test_mangled_files_give_an_instance_or_an_input_error(whole, name):
    outcomes = Counter()
    for seed in range(300):
        try:
            outcomes[bool(read(mangled(whole, random.Random(seed), "234"), name).jobs)] += 1
        except InputError:
            outcomes["refused"] += 1
    assert outcomes[True] and outcomes["refused"]
