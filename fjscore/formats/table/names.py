"""What a column's name says about it."""

import re
import unicodedata

from fjscore.formats.text.times import UNITS


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


START = vocabulary(
    "start starts started starting starttime startdate begin begins beginning checkin pickup "
    "ready release opens inicio inizio debut beginn beginnt anfang startzeit anreise entrada "
    "开始 開始 入住 начало"
)
END = vocabulary(
    "end ends ended ending endtime enddate finish finishes finished checkout dropoff return "
    "returned until till deadline due closes fim fin fine ende endet endzeit abreise saida "
    "结束 結束 終了 конец окончание"
)
# These are common words too, so they count only beside clock times or dates, or all alone.
WEAK_START = vocabulary("from in r von desde")
WEAK_END = vocabulary("to out stop d bis hasta")
# A trip departs and then arrives; a guest or an aircraft arrives and then departs.
ARRIVAL = vocabulary("arrival arrive arrives arrived arr ankunft arrivee llegada chegada 到达 到着")
DEPARTURE = vocabulary("departure depart departs departed dep abfahrt salida partida 出发 出発")
DURATION = vocabulary("duration length processing dur dauer duree duracion duracao durata")
WEIGHT = vocabulary(
    "weight value profit revenue price worth income fee gewicht wert preis umsatz poids valeur "
    "prix peso valor precio"
)
DAY = vocabulary("day date weekday dow dia data fecha datum tag wochentag jour giorno")
LONGER_PERIOD = vocabulary("week month year semana mes woche monat semaine mois")
RECORD_KEEPING = vocabulary("created updated modified booked ordered entered birth exported")
OF_PAYING = vocabulary("payment balance deposit invoice cancellation cancel refund refundable")
ID = vocabulary("id no nr number code ref reference")
JOB = vocabulary("job task name title trip booking flight shift order event")
TOTAL = vocabulary("total totals sum subtotal summe gesamt")
GROUP = vocabulary("group category")
ELIGIBLE = vocabulary("eligible eligibility")
NOT_A_TIME = vocabulary(
    "id no nr code station location place zone lat lon lng latitude longitude km odometer sequence "
    "amount balance payment fee price cost"
)
MACHINE_SHEET = vocabulary("machine machines fleet vehicles resources rooms maschinen")
DOWNTIME = vocabulary("downtime downtimes down unavailable maintenance outages breaks forbidden")
OPEN = vocabulary("available open")
FILLER = vocabulary("time times j job total of in")
DAY_PHRASE = DAY | FILLER | LONGER_PERIOD | vocabulary("number no index the service da de la")

_INTERVAL_WORDS = START | END | WEAK_START | WEAK_END | ARRIVAL | DEPARTURE | DURATION
_INTERVAL_WORDS |= {"before", "after", "predecessor", "successor"}
_UNSPACED = re.compile("|".join(word for word in sorted(_INTERVAL_WORDS) if word >= "\u4e00"))


def words_of(name: str) -> tuple[str, ...]:
    """Lower-case words without accents: 'Check-in Date' gives checkin and date."""
    letters = unicodedata.normalize("NFKD", name)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold().replace("(s)", " sec")
    joined = re.sub(r"(check|pick|drop)[\W_]+(in|out|up|off)(?![a-z])", r"\1\2", spaced)
    return tuple(re.findall(r"[^\W\d_]+|\d+", _UNSPACED.sub(r" \g<0> ", joined)))


def unit_in(words: tuple[str, ...]) -> int | None:
    """The unit that a name such as 'Nights' or 'Duration (min)' states, in seconds."""
    if words in (("d",), ("w",), ("s",), ("m",)):  # the literature's symbols, not units
        return None
    units = {UNITS[word] for word in words if word in UNITS}
    return 60 if words[-2:] == ("mm", "ss") else units.pop() if len(units) == 1 else None


def names_a_duration(words: tuple[str, ...]) -> bool:
    """'Duration', or a unit in the plural with little else: 'Nights', 'Time (min)'."""
    rest = set(words) - FILLER - {"number", "no", "stay", "booked"}
    plural = {word for word in rest if word in UNITS and (word.endswith("s") or word == "min")}
    return (
        bool(DURATION & rest) or rest - {"i"} == {"p"} or (len(rest) == 1 and bool(plural - {"s"}))
    )


def interval_words_in(cells: list[str]) -> int:
    """How many of the cells could name a start, an end or a duration."""
    named = (words_of(cell) for cell in cells if len(cell) <= 60)
    return sum(bool(_INTERVAL_WORDS & set(words)) or names_a_duration(words) for words in named)
