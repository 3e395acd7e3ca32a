"""Reading tables that are given as text."""

from fjscore.formats import File, read_files
from fjscore.formats.options import Options, with_choice


def reading(jobs, tables=None, **options):
    """``tables`` are the second ones, by name."""
    extras = [File(f"{name}.csv", text.encode()) for name, text in (tables or {}).items()]
    return read_files(File("jobs.csv", jobs.encode()), extras, Options.of(options))


def read(jobs, tables=None, **options):
    return reading(jobs, tables, **options).instance


def the_caveat(jobs, tables=None, **options):
    """The only one, which each of its choices must settle."""
    (caveat,) = read(jobs, tables, **options).caveats
    assert caveat.choices and "--" not in caveat
    for choice in caveat.choices:
        assert caveat not in read(jobs, tables, **with_choice(options, choice)).caveats
    return caveat


def spans(instance):
    show = instance.time_scale.instant
    return [f"{show(job.start)} > {show(job.end)}" for job in instance.jobs]
