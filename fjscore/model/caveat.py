"""What an answer does not take into account, or a guess on which it depends."""

from typing import Self


class Caveat(str):
    """A sentence. It lapses when the rule's field that it is ``about`` is given a new value."""

    about: str

    def __new__(cls, sentence: str, about: str = "") -> Self:
        caveat = super().__new__(cls, sentence)
        caveat.about = about
        return caveat
