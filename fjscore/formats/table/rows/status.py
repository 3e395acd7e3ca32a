"""Rows that a status, a tick or a date marks as cancelled."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from fjscore.formats.table import names
from fjscore.formats.table.cells.answers import is_no, is_yes, is_yes_or_no
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.phrases import Phrases
from fjscore.formats.table.rows.values import labels_of, rows_where, texts_in
from fjscore.model.arrays import BoolArray

_OFF = Phrases(
    "cancelled canceled cancel cancellation cancelation cxl cxld canc cncl declined rejected "
    "denied noshow noshows no+show void voided deleted withdrawn called+off did+not+attend dna "
    "storniert storno stornierung abgesagt abgelehnt ausgefallen entfallt annulliert "
    "nicht+erschienen nicht+angereist annule annulee annules annulation refuse refusee "
    "non+presente non+presentation cancelado cancelada cancelados anulado anulada rechazado "
    "rechazada no+presentado no+se+presento recusado recusada nao+compareceu annullato annullata "
    "cancellato cancellata rifiutato rifiutata geannuleerd avbokad installd anulowana anulowane "
    "取消 拒绝 未到 キャンセル 中止 欠航 休講 отменен отменена "
    "отменено отмена отклонен отклонено неявка"
)
_ON = Phrases(
    "ok confirmed booked reserved accepted approved active scheduled planned published assigned "
    "unassigned filled unfilled open closed full guaranteed paid unpaid new modified changed busy "
    "checkin checkout checkedin checkedout checked inhouse in+house arrived arriving departed "
    "landed boarding delayed on+time ontime en+route current currently upcoming past future "
    "hosting review+guest unpublished gtd ckin ckot due+in due+out "
    "attending attended going yes valid live ready released in+progress started "
    "bestatigt gebucht geplant aktiv zugesagt bezahlt offen angereist abgereist confirme confirmee "
    "reserve reservee accepte acceptee prevu planifie actif paye confirmado confirmada reservado "
    "reservada aceptado aceptada programado activo activa pagado aceite agendado ativo pago "
    "confermato confermata prenotato 确认 已预订 正常 入住 確定 予約済 подтвержден подтверждено"
)
_DONE = Phrases(
    "complete completed done finished delivered shipped abgeschlossen erledigt termine terminee "
    "completado finalizado concluido completato 完成 完了 завершен завершено"
)
_UNSURE = Phrases(
    "pending request requested awaiting tentative provisional policy free possible may maybe if "
    "fee deadline until before allowed protection waitlist "
    "beantragt angefragt demande solicitud pendiente 待 申请 可"
)
_NOT = Phrases("not non no never nicht kein pas nao sin 未 不 не")
_STATUS = Phrases(
    "status stat statut etat estado estatus stato zustand situacao situation rsvp response outcome "
    "buchungsstatus reservierungsstatus 状态 狀態 状態 ステータス статус состояние"
)
_STATE = Phrases("state stage")
_MODE = Phrases("mode modality method delivery format modalidad modalidade")
_REMOTE = Phrases("online remote virtual asynchronous distance")
_OF_ANOTHER = Phrases(
    "payment pay invoice billing deposit marital civil housekeeping cleaning member membership "
    "loyalty vip email sms insurance employment visa zahlung paiement pago pagamento time card "
    "upgrade refund swap consent"
)
# Anything may be declined: an offer, a payment, or a cancellation itself.
_REFUSED = Phrases(
    "declined rejected denied withdrawn abgelehnt refuse refusee rechazado rechazada recusado "
    "recusada rifiutato rifiutata 拒绝 отклонен отклонено"
)
_REASON = Phrases("reason reasons grund motif motivo raison 理由 原因 причина")
_REASON_FOR = Phrases("stornogrund stornierungsgrund absagegrund")
_CANCELLING = Phrases("cancelacion cancelamento cancellazione отмены")
_ABSENT = Phrases(
    "leave annual+leave sick+leave unpaid+leave parental+leave sick sickness vacation pto time+off "
    "day+off absent absence unavailable urlaub krank conge conges maladie vacaciones ferias ferie "
    "休暇 有給 请假 休假 отпуск больничный"
)
_NOT_A_MARK = Phrases("previous prior count can")
_ALL_DAY = Phrases("all+day allday ganztagig ganztagiges journee+entiere todo+el+dia 終日 全天")
_BESIDE = Phrases(
    "is was has been flag booking reservation flight trip class shift event by guest host customer "
    "client user airline marked as y n ist est par por vom"
).words
_WHEN = Phrases("at on date time am le datum fecha data de").words
_DATE_OF = Phrases("stornodatum stornierungsdatum date+annulation fecha+cancelacion")
_MAY_BE_A_RIGHT = Phrases("cancellation cancelation annulation stornierung")
_HOLDS = Phrases("active confirmed approved accepted enabled aktiv bestatigt confirme confirmado")
_PREFIX = re.compile(r"[\[(*\s]*([^\W\d_][^:\])*–—]{1,20}?)\s*(?:[:\])*–—]| - )")
_TITLES = Phrases(
    "cancelled canceled abgesagt storniert annule annulee cancelado cancelada annullato annullata "
    "geannuleerd installd 已取消 キャンセル済み отменено"
)
MOST_STATUSES = 200

Verdict = Literal["off", "on", "done", "unknown"]


class Marked(NamedTuple):
    """``off`` rows are no jobs. Those with the ``doubtful`` values may not be."""

    column: Column
    off: BoolArray
    doubtful: list[str]


def verdict(text: str) -> Verdict:
    words = names.words_of(text)
    if _UNSURE.found_in(words):
        return "unknown"
    if _OFF.found_in(words):
        if _REFUSED.found_in(words) and _names_what_was_refused(words):
            return "unknown"
        is_denied = _NOT.found_in(words) and _OFF.found_in(
            [w for w in words if w not in _NOT.words]
        )
        if is_denied and not _is_a_no_show(words):
            return "on" if len(words) <= 2 else "unknown"
        return "off"
    if _NOT.found_in(words):
        return "unknown"
    return "done" if _DONE.found_in(words) else "on" if _ON.found_in(words) else "unknown"


def _names_what_was_refused(words: tuple[str, ...]) -> bool:
    return any(own.found_in(words) for own in (_MAY_BE_A_RIGHT, _CANCELLING, _OF_ANOTHER))


def is_titled_cancelled(title: str) -> bool:
    """As mail programs rename a meeting: 'Canceled: Budget'. 'Cancel: gym' is a thing to do."""
    if not _OFF.may_be_in(title) or not (match := _PREFIX.match(title)):
        return False
    return _TITLES.make_up(names.words_of(match[1]), frozenset({"event", "meeting"}))


def _is_a_no_show(words: tuple[str, ...]) -> bool:
    return "show" in words or "未到" in "".join(words)


def _says_only_off(text: str) -> bool:
    """'Cancelled by guest' or 'CANCELLED: Yoga', but not a remark that has the word."""
    head = match[1] if (match := _PREFIX.match(text)) else text
    words = names.words_of(head)
    return _OFF.make_up(words, _BESIDE) and verdict(head) == "off" and words != ("dna",)


def marked_rows(columns: list[Column], done_are_jobs: bool) -> Iterator[Marked]:
    """One for each column that tells of cancellations. Finished work may be planned no more."""
    known = ("on", "done") if done_are_jobs else ("on",)
    for column in columns:
        words = column.words
        # An export of ours says which jobs one plan rejected; they are jobs all the same.
        if column.kind == "empty" or words[:2] == ("planned", "status"):
            continue
        if _OFF.make_up(words, _BESIDE) and is_yes_or_no(column):
            ticked = rows_where(column, is_yes)
            if _MAY_BE_A_RIGHT.found_in(words):
                yield Marked(column, np.zeros_like(ticked), texts_in(column, ticked))
            else:
                yield Marked(column, ticked, [])
        elif _holds_cancellation_dates(column):
            yield Marked(column, ~column.blank, [])
        elif hints := _hints(column):
            yield Marked(column, np.zeros(len(column.cells), dtype=bool), hints)
        elif _HOLDS.make_up(words, _BESIDE) and is_yes_or_no(column):
            noes = [text.strip() for text in column.distinct[0] if is_no(text)]
            yield Marked(column, rows_where(column, lambda _: False), noes)
        elif _is_status(column):
            said = {text: verdict(text) for text in map(str.strip, column.distinct[0]) if text}
            off = {text for text, own in said.items() if own == "off"}
            doubtful = [text for text, own in said.items() if own not in ("off", *known)]
            yield Marked(column, rows_where(column, off.__contains__), doubtful)
        elif stray := _stray(column):
            yield Marked(column, rows_where(column, lambda _: False), stray)


def _hints(column: Column) -> list[str]:
    """The values that may mark a row as no job: a reason for cancelling, a tick, 'Online'."""
    words = column.words
    if _UNSURE.found_in(words) or _OF_ANOTHER.found_in(words) or _NOT_A_MARK.found_in(words):
        return []
    if _MODE.found_in(words) and not {"booking", "sale", "order"} & set(words):
        return [text for text in labels_of(column) if _REMOTE.found_in(names.words_of(text))]
    is_off = _OFF.found_in(words) or _CANCELLING.found_in(words)
    if (is_off or _ALL_DAY.found_in(words)) and is_yes_or_no(column):
        return texts_in(column, rows_where(column, is_yes))
    if (is_off and _REASON.found_in(words)) or _REASON_FOR.found_in(words):
        return texts_in(column, rows_where(column, lambda text: text and not is_no(text)))
    return []


def _holds_cancellation_dates(column: Column) -> bool:
    is_named = _OFF.make_up(column.words, (_BESIDE | _WHEN) - {"by"}) or _DATE_OF.found_in(
        column.words
    )
    return is_named and column.kind in ("date", "datetime") and bool(column.blank.any())


def _stray(column: Column) -> list[str]:
    """Texts that call a row off, or a rota's absence. Cutting each into words would be slow."""
    if _OF_ANOTHER.found_in(column.words) or {"policy", "purpose"} & set(column.words):
        return []
    return [
        text
        for text in labels_of(column)
        if (_OFF.may_be_in(text) and _says_only_off(text))
        or (_ABSENT.may_be_in(text) and _ABSENT.make_up(names.words_of(text)))
    ]


def _holds_states(column: Column) -> bool:
    """'State' alone may be part of an address, and 'Stage' of a festival."""
    if len(column.distinct[0]) > MOST_STATUSES:
        return False
    texts = (text for text in labels_of(column) if len(text) > 2)  # OK is Oklahoma
    is_known = any(verdict(text) != "unknown" and not text.startswith("New ") for text in texts)
    is_a_code = "state" in column.words and (len(column.words) > 1 or column.kind == "number")
    return is_known or is_a_code


def _is_status(column: Column) -> bool:
    """By its name, or else as most of its few values are known words."""
    if column.kind not in ("text", "number") or _OF_ANOTHER.found_in(column.words):
        return False
    if _STATE.make_up(column.words, _BESIDE) and _holds_states(column):
        return True
    if _STATUS.found_in(column.words) or _OFF.make_up(column.words, _BESIDE):
        return len(column.distinct[0]) <= MOST_STATUSES
    if not 1 < len(texts := labels_of(column)) <= 12:
        return False
    said = [verdict(text) if len(text.split()) <= 3 else "unknown" for text in texts]
    off = [x for x in texts if _says_only_off(x) and not _REFUSED.found_in(names.words_of(x))]
    is_mixed = bool(off) and bool({"on", "done"} & set(said))
    return is_mixed and 2 * said.count("unknown") < len(said)
