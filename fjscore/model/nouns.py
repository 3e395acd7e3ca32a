"""What people call the jobs and the machines: "47 buses cover 636 trips". For display only."""

import re
from typing import NamedTuple, Self

from fjscore.model.errors import InputError

LONGEST_WORD = 40
_IRREGULAR = {"person": "people", "aircraft": "aircraft", "staff": "staff", "do": "does"}


def with_s(word: str) -> str:
    """An English plural, or a verb's third person."""
    front, space, last = word.rpartition(" ")
    if last in _IRREGULAR:
        return front + space + _IRREGULAR[last]
    if re.search("[^aeiou]y$", word):
        return f"{word[:-1]}ies"
    return word + ("es" if word.endswith(("s", "x", "z", "ch", "sh")) else "s")


class Word(NamedTuple):
    """Its form for one and for many: bus and buses, or covers and cover."""

    one: str
    many: str

    @classmethod
    def noun(cls, one: str, many: str = "") -> Self:
        return cls(_tidy(one), _tidy(many or with_s(_tidy(one))))

    @classmethod
    def verb(cls, many: str, one: str = "") -> Self:
        first, space, rest = _tidy(many).partition(" ")
        return cls(_tidy(one or with_s(first) + space + rest), _tidy(many))

    def form(self, count: int) -> str:
        return self.one if count == 1 else self.many

    def counted(self, count: int) -> str:
        return f"{count:,} {self.form(count)}"


def _tidy(text: str) -> str:
    word = " ".join(text.split())
    if not (0 < len(word) <= LONGEST_WORD and word.isprintable()):
        raise InputError(
            f"A word for jobs, machines or what they do needs 1 to {LONGEST_WORD} printable "
            f"characters, unlike {text[: 2 * LONGEST_WORD]!r}."
        )
    return word


class Nouns(NamedTuple):
    """Those that are only ``suggested``, by a reader or a sample, stay out of the JSON form."""

    job: Word = Word("job", "jobs")
    machine: Word = Word("machine", "machines")
    verb: Word = Word("serves", "serve")
    suggested: bool = False

    @classmethod
    def of(cls, job: str = "", machine: str = "", verb: str = "", suggested: bool = False) -> Self:
        """As people type them: "trip", or "child/children"; "cover", or "have/has"."""

        def forms(text: str, usual: str) -> list[str]:
            return [form.strip() for form in (text.strip() or usual).split("/", 1)]

        return cls(
            Word.noun(*forms(job, "job")),
            Word.noun(*forms(machine, "machine")),
            Word.verb(*forms(verb, "serve")),
            suggested,
        )

    def typed(self) -> dict[str, str]:
        """The arguments of ``of`` that give these words."""
        job, machine, verb = self[:3]
        return {
            "job": job.one if job == Word.noun(job.one) else "/".join(job),
            "machine": machine.one if machine == Word.noun(machine.one) else "/".join(machine),
            "verb": verb.many if verb == Word.verb(verb.many) else f"{verb.many}/{verb.one}",
        }
