"""The days of the week on which something recurs: MWF, TuTh, Mon/Wed, Mo-Fr or 1.3.5..

A cell is read in one language, as 'Do' and 'Mar' are different days in different ones.
"""

import re
import unicodedata
from functools import cache

from fjscore.formats.errors import Unreadable

Days = frozenset[int]  # Monday is 0

# Each day's name, which may be cut to two letters or more, and then its other spellings.
LANGUAGES = {
    "en": "mondays,m tuesdays,t wednesdays,w,weds thursdays,r,h fridays,f saturdays,s sundays,u",
    "de": "montags dienstags mittwochs donnerstags freitags samstags,sonnabend sonntags",
    "fr": "lundis mardis mercredis jeudis vendredis samedis dimanches",
    "es": "lunes,l martes,m miercoles,x jueves,j viernes,v sabados,s domingos,d",
    "pt": "segundas,2a tercas,3a quartas,4a quintas,5a sextas,6a sabados domingos",
    "it": "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "nl": "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "sv": "mandag tisdag,tirsdag onsdag torsdag fredag lordag sondag",
    "ru": "понедельник,пн вторник среда четверг,чт пятница,пт суббота,сб воскресенье,вс",
    "zh": "一 二 三 四 五 六 日,天",
    "ja": "月 火 水 木 金 土 日",
}
SHORT_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_WHOLE = {
    phrase: frozenset(days)
    for days, phrases in (
        (range(7), "daily,every day,everyday,taglich,tous les jours,diario,todos los dias,每天"),
        (range(5), "weekdays,weekday,wochentags,en semaine,entre semana,dias uteis,平日"),
        ((5, 6), "weekends,weekend,wochenende,week-end,fin de semana,fim de semana"),
    )
    for phrase in phrases.split(",")
}
_DRESSING = re.compile(r"[- ]feiras?|星期|周|週|曜日?|^(?:every|jeden|de|le) ")
_THROUGH = re.compile(r"\s*[-–—~]\s*|\s(?:to|through|thru|bis|a|au|al|t/m)\s|至")
_BETWEEN = re.compile(r"\s(?:and|und|et|y|e|en|och|og)\s|[\W_]+")
_UNKNOWN = "is not a weekday such as Mon, or several such as MWF or Tue/Thu"


@cache
def _spellings(language: str) -> tuple[dict[str, int], re.Pattern[str]]:
    meanings: dict[str, set[int]] = {}
    for day, spellings in enumerate(LANGUAGES[language].split()):
        name, *others = spellings.split(",")
        for word in (name, *(name[:size] for size in range(2, len(name))), *others):
            meanings.setdefault(word, set()).add(day)
    day_of = {word: min(days) for word, days in meanings.items() if len(days) == 1}
    return day_of, re.compile("|".join(sorted(day_of, key=len, reverse=True)))


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.strip().casefold()).replace("ø", "o")
    return _DRESSING.sub("", "".join(x for x in letters if not unicodedata.combining(x)))


def one_day(text: str, language: str) -> int | None:
    return _spellings(language)[0].get(_plain(text).rstrip("."))


def parse_days(text: str, language: str) -> Days:
    text = _plain(text[:100])
    if text in _WHOLE:
        return _WHOLE[text]
    if re.fullmatch(r"[m\W_][t\W_][w\W_][t\W_][f\W_][s\W_][s\W_]", text) and "/" not in text:
        if days := frozenset(day for day, letter in enumerate(text) if letter.isalpha()):
            return days
        raise Unreadable(_UNKNOWN)
    found: list[int] = []
    for part in re.split(r"[,;/+&]", text):
        found += _span(part, language) or _listed(part, language)
    if language == "en":
        found = _with_initials_told_apart(found)
    if not found or len(set(found)) < len(found):
        raise Unreadable(_UNKNOWN)
    return frozenset(found)


def parse_day_numbers(text: str) -> Days:
    """As timetables of flights have them: 135 or 1.3.5.. from Monday, or 1010100."""
    if re.fullmatch(r"[01]{7}", text) and "1" in text:
        return frozenset(day for day, digit in enumerate(text) if digit == "1")
    digits = re.sub(r"[-._, ]", "", text)
    if not digits or not re.fullmatch("1?2?3?4?5?6?7?", digits) or re.fullmatch(r"\d-\d", text):
        raise Unreadable("is not a list of days such as 1.3.5.., where 1 is Monday")
    return frozenset(int(digit) - 1 for digit in digits)


def _span(part: str, language: str) -> list[int]:
    """The days of 'Mon-Fri'; none if the text is no such range."""
    ends = _THROUGH.split(part.strip())
    first, last = (one_day(end, language) for end in ends) if len(ends) == 2 else (None, None)
    if first is None or last is None:
        return []
    length = (last - first) % 7
    if length == 2 and len(ends[0]) == 1 and part.isascii():
        raise Unreadable("may be two days or a range of three; write it as MW or Mon-Wed")
    return [(first + step) % 7 for step in range(length + 1)]


def _listed(part: str, language: str) -> list[int]:
    day_of, pattern = _spellings(language)
    found = []
    for word in _BETWEEN.split(part):
        if "".join(names := pattern.findall(word)) != word:
            raise Unreadable(_UNKNOWN)
        found += [day_of[name] for name in names]
    return found


def _with_initials_told_apart(days: list[int]) -> list[int]:
    """In SMTWTF and MTWTFSS, a letter's place shows which of two days it is."""
    told = list(days)
    for place, day in enumerate(days):
        before, after = told[place - 1] if place else None, days[place + 1 : place + 2]
        if day == 1 and before in (1, 2):
            told[place] = 3
        elif day == 5 and (before == 5 or (place == 0 and after == [0])):
            told[place] = 6
    return told
