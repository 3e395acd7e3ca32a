"""Exercise sheets: random instances of a lesson, with the solver's steps as the answer key."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.export.report import Block, Heading, Paragraph, Table, html_report
from fjscore.lessons.catalogue import LESSONS, animation_of, heading, instance_of
from fjscore.lessons.lesson import Setup
from fjscore.lessons.pictures import NOTHING, gantt
from fjscore.model import FixedInstance

MOST_EXERCISES = 6


def exercises(like: Setup, seed: int, count: int) -> list[Setup]:
    """With the lesson and settings of ``like``. A longer sheet begins with the shorter one."""
    lesson, random = LESSONS[like.lesson], Random(f"{like.lesson} {seed}")
    drawn = (lesson.table.random(random, lesson.sheet_jobs) for _ in range(count))
    return [lesson.setup(rows, dict(like.settings)) for rows in drawn]


def task(setup: Setup) -> str:
    return LESSONS[setup.lesson].task.format(**dict(setup.settings))


def jobs_table(setup: Setup) -> Table:
    rows = [["" if cell is None else cell for cell in row] for row in setup.rows]
    return Table(LESSONS[setup.lesson].table.headings, rows)


def sheet(like: Setup, seed: int, count: int, with_answers: bool) -> bytes:
    """One HTML file, for printing."""
    blocks: list[Block] = [Paragraph(task(like), strong=True)]
    for number, setup in enumerate(exercises(like, seed, count), 1):
        blocks += [Heading(f"Exercise {number}"), jobs_table(setup)]
        blocks += _answer(setup) if with_answers else _picture(setup)
    blocks.append(Paragraph(f"The jobs are invented, drawn at random with seed {seed}."))
    kind = "answer key" if with_answers else "exercises"
    return html_report(f"{heading(like.lesson)}: {kind} (sheet {seed})", blocks)


def _picture(setup: Setup) -> Iterator[Block]:
    instance = instance_of(setup)
    if isinstance(instance, FixedInstance):
        # As many lanes as the answer has would give it away.
        chart = gantt(instance, NOTHING, jobs_only=not instance.maximise)
    else:
        chart = schedule_chart(instance, NOTHING)
    yield replace(chart, height=min(chart.height, 280))


def _answer(setup: Setup) -> Iterator[Block]:
    *steps, last = animation_of(setup).frames
    yield Paragraph(last.sentence, strong=True)
    yield from (replace(chart, height=min(chart.height, 320)) for chart in last.charts)
    yield Table(("Step", "Working"), [(at, step.sentence) for at, step in enumerate(steps[1:], 1)])
