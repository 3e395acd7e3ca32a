"""From a file to its text."""

import codecs
import re
from pathlib import Path, PurePath

from fjscore.formats.errors import Caution
from fjscore.model import InputError

MOST_BYTES = 500 * 2**20

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
ENCODINGS = {
    "utf-8": "Unicode",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "mac-roman": "Older Mac",
    "cp850": "DOS",
}
_ALIASES = {"gbk": "gb18030", "gb2312": "gb18030", "shiftjis": "cp932", "euckr": "cp949"}
_ALIASES |= {"latin1": "cp1252", "iso88591": "cp1252"}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_STRAY = re.compile("[\udc80-\udcff]")
_TOO_LARGE = f"The file is larger than {MOST_BYTES // 2**20} MB, the most that can be read."


def file_bytes(path: str | Path) -> bytes:
    """The file's content, or an error that says why it cannot be had."""
    try:
        path = Path(path).expanduser()
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        if path.stat().st_size > MOST_BYTES:
            raise InputError(_TOO_LARGE)
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except (TypeError, ValueError, RuntimeError):
        raise InputError(f"{path!r:.80} is not the path of a file.") from None


def known_encoding(name: str) -> str | None:
    plain = re.sub(r"[-_ ]", "", name.lower()).replace("windows", "cp")
    return ({known.replace("-", ""): known for known in ENCODINGS} | _ALIASES).get(plain)


def check_size(data: bytes) -> None:
    if len(data) > MOST_BYTES:
        raise InputError(_TOO_LARGE)


def decode(data: bytes, name: str, notes: list[str], encoding: str | None = None) -> str:
    """The text, without a byte-order mark. A guess at the encoding is added to the notes."""
    check_size(data)
    if data.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise InputError("This is a compressed file. Unpack it, and give the table inside.")
    marked = next((known for mark, known in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data[:400]) or encoding
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding and not _CONTROL.search(data[:4096].decode(encoding, "ignore")):
            raise InputError(
                f"Byte {error.start + 1:,} is not {encoding.upper()} text: the file is damaged, "
                "or has another encoding."
            ) from None
        text = _mixed_text(data) or _windows_text(data)
        guess = "Text that is not UTF-8 was read as Windows-1252 (Western European)."
        notes.append(Caution(f"{guess} If letters look wrong, choose another encoding."))
    if _CONTROL.search(text, 0, 65536) or text.startswith("%PDF-"):
        raise InputError("This is not a text file. Give a CSV table, a workbook or JSON.")
    if re.match(r"\W{0,9}<(\?xml|!doctype|html|table)\b", text, re.IGNORECASE):
        raise InputError("This is HTML or XML. Open it in a spreadsheet, and save it as .xlsx.")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text or text.isspace():
        raise InputError(f"The file {PurePath(name).name}".strip() + " is empty.")
    return text


def _unmarked_utf16(head: bytes) -> str | None:
    """In UTF-16, every other byte of Latin text is zero."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _mixed_text(data: bytes) -> str | None:
    """Mostly UTF-8, with a few letters added by an older program."""
    text = data.decode(errors="surrogateescape")
    head = text[:1_000_000]
    if 3 * len(_STRAY.findall(head)) > len(head) - len(head.encode("ascii", "ignore")):
        return None
    return _STRAY.sub(lambda byte: _windows_text(byte[0].encode(errors="surrogateescape")), text)


def _windows_text(data: bytes) -> str:
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:  # five bytes have no letter there; ids must stay distinct
        return data.decode("latin-1")
