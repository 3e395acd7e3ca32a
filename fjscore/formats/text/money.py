"""The currency beside an amount: $1,200, 900.00 NOK, 450 zł or CHF 80.-"""

import re

_ISO_4217 = (
    "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP "
    "BYN BZD CAD CDF CHF CLF CLP CNY COP CRC CUC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD "
    "FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY "
    "KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU "
    "MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RMB RON "
    "RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SLL SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND "
    "TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VED VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW "
    "ZWG ZWL"
)
_CODES = frozenset(_ISO_4217.split())
# Each sign or abbreviation with its code, or with the sign of several currencies.
_MEANT = {
    sign.casefold(): code
    for code, signs in {
        "EUR": "€ euro euros",
        "GBP": "£",
        "USD": "US$",
        "CAD": "C$ CA$",
        "AUD": "A$ AU$",
        "NZD": "NZ$",
        "HKD": "HK$",
        "SGD": "S$",
        "MXN": "MX$",
        "BRL": "R$",
        "JPY": "円",
        "CNY": "元 RMB",
        "KRW": "₩ 원",
        "INR": "₹",
        "TRY": "₺ TL",
        "RUB": "₽ руб",
        "UAH": "₴ грн",
        "PLN": "zł",
        "CZK": "Kč",
        "HUF": "Ft",
        "RON": "lei",
        "BGN": "лв",
        "CHF": "Fr SFr",
        "IDR": "Rp",
        "MYR": "RM",
        "ZAR": "R",
        "THB": "฿",
        "ILS": "₪",
        "VND": "₫",
        "PHP": "₱",
        "KES": "KSh",
        "¥": "￥",
        "kr": "kr",
        "Rs": "Rs",
    }.items()
    for sign in signs.split()
}
_SHARED = {"$": "USD CAD AUD NZD HKD SGD MXN ARS CLP COP", "¥": "JPY CNY", "kr": "NOK SEK DKK ISK"}
_SIGNS = "$¢£¥֏؋৳฿៛\u20a0-\u20c0﷼￥"
_TOKEN = rf"[A-Za-z]{{0,3}}[{_SIGNS}]|[^\W\d_]{{1,5}}\.?"
_MONEY = re.compile(
    rf"([-+]?)\s*(?:({_TOKEN})(\s*))?([-+]?[.,]?\d[\d.,'’\s]*?)(?:[.,][-–]{{1,2}})?\s*({_TOKEN})?"
)
_CENTS = re.compile(r"[.,]\d\d$")
_GLUED = ("EUR", "USD", "GBP", "CHF")
_LONGEST = 60


def currency_code(token: str) -> str:
    """The code that a code or sign stands for, as far as that is known; empty for other text."""
    token = token.strip().rstrip(".")
    if (meant := _MEANT.get(token.casefold())) and token not in ("ft", "FT", "r"):
        return meant
    if token.upper() in _CODES or re.fullmatch(rf"[A-Za-z]{{0,3}}[{_SIGNS}]", token):
        return token.upper()
    return ""


def split_money(text: str) -> tuple[str, str]:
    """The amount as written, and its currency. Any other text comes back whole, with none."""
    is_plain = text[:1].isdigit() and text[-1:].isdigit()
    if is_plain or len(text) > _LONGEST or not (match := _MONEY.fullmatch(text)):
        return text, ""
    sign, before, space, amount, after = match.groups()
    codes = [currency_code(token) for token in (before, after) if token]
    is_label = before and before.isalpha() and before.isascii() and before not in _GLUED
    if is_label and (not space or before == "R") and not _CENTS.search(amount):
        return text, ""  # as R12 and TOP10 are
    if not all(codes) or (after == "R" and not _CENTS.search(amount)):
        return text, ""
    return sign + amount, max(codes, key=len, default="")


def told_apart(found: set[str]) -> dict[str, str]:
    """For each currency, itself; but $ beside USD alone is USD."""
    meant = {code: code for code in found}
    for sign in found & set(_SHARED):
        if len(codes := found & set(_SHARED[sign].split())) == 1:
            (meant[sign],) = codes
    return meant
