"""Damage of the kinds that files meet: cut short, lines lost or doubled, cells overwritten."""

import re

CELLS = [
    "",
    " ",
    "-1",
    "0",
    "1",
    "9" * 30,
    "1e9",
    "nan",
    "x",
    '"',
    "\0",
    "é",
    ",",
    ";",
    ":",
    "=",
    "²",
]


def mangled(text, random, cells=()):
    for _ in range(random.randint(1, 3)):
        lines = text.splitlines(keepends=True) or [""]
        one, other = random.randrange(len(lines)), random.randrange(len(lines))
        kind = random.randrange(10)
        if kind == 0:
            lines = [text[: random.randint(0, len(text))]]
        elif kind == 1:
            del lines[one]
        elif kind == 2:
            lines.insert(other, lines[one])
        elif kind == 3:
            lines[one], lines[other] = lines[other], lines[one]
        else:
            parts = re.split(r"([,;:=\s])", lines[one])
            parts[random.randrange(len(parts))] = random.choice([*CELLS, *cells, *cells])
            lines[one] = "".join(parts)
        text = "".join(lines)
    return text
