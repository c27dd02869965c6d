"""The words of periods in many languages, and a label reduced to plain words and numbers."""

import re
import unicodedata

from gapcore.data.names import fold

_MONTH_NAMES = (  # English, Spanish, French, German, Portuguese, Italian, Dutch
    "january enero janvier januar janner janeiro gennaio januari",
    "february febrero fevrier februar fevereiro febbraio februari",
    "march marzo mars marz maerz mrz marco maart mrt",
    "april abril avril aprile",
    "may mayo mai maio maggio mei",
    "june junio juin juni junho giugno",
    "july julio juillet juli julho luglio",
    "august agosto aout augustus",
    "september septiembre setiembre septembre setembro settembre",
    "october octubre octobre oktober outubro ottobre",
    "november noviembre novembre novembro",
    "december diciembre decembre dezember dezembro dicembre",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}
ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
QUARTER = re.compile(r"[qtk]|qtr|kw|kv|quarter|quartal|kvartal|kwartaal|trim(estre)?|ceyrek")
FILLER = re.compile(r"de|del|of|st|nd|rd|th|er|eme|o|e|x|y|yr")
STATUS = re.compile(r"[aefpr]|est|pr|pre|prel|prov|proj|rev")

_CHINESE_DIGITS = str.maketrans("一二三四", "1234")
_OTHER_SCRIPTS = (  # Chinese, Japanese, Korean, Turkish and Russian, each with its plain form
    (r"(\d{4}) ?年度(?= ?第)", lambda year: f"{year[1]}/{int(year[1]) + 1} "),  # fiscal, in Japan
    (r"[第제]? ?([1-4]) ?(/4 ?)?(季度?|四半期|분기)", r" q\1"),
    (r"[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]", r"-\1-\2"),
    (r"[年년] ?(\d\d?) ?月? ?[-~〜] ?(\d\d?) ?[月월][期份]?", r"/\1-\2"),
    (r"(\d\d?) ?月? ?[-~〜] ?(\d\d?) ?[月월][期份]?", r"\1-\2"),
    (r"(\d\d?) ?[月월]份?", r" m\1"),
    (r"暦?年度?|년|\bгод\b|г\.?$", " "),  # noqa: RUF001
    (r"(?<![a-z])ç(?![a-z])|кв(артал)?\.?", " q "),
)
_FOOTNOTE = re.compile(r"(?i)(\s*([*†‡¹²³⁴]+|\s\d[/)]|\s[a-z]/|[(\[](?![qt]\d)[^()\[\]]*[)\]]))+$")
_CLOCK = re.compile(r"(?<=\d)[t ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?\d\d)?$")
_NUMBERED_STATUS = re.compile(r"(?<=\d\d\d\d)(\W+\w+?) ?[pr]\d/?$")  # 2011/03 p1, in Mexico
_FOURTHS = re.compile(r"^(\d{4})(?: |\. ?)([1-4])/4\b")  # 2019 1/4, in Korea


def plain_text(label: str) -> str:
    """The label in lower-case Latin letters, without accents, footnote marks or a time of day."""
    text = _FOOTNOTE.sub("", label)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).casefold()
        text = re.sub("[一二三四](?=季|四半期)", lambda n: n[0].translate(_CHINESE_DIGITS), text)
        for pattern, plain in _OTHER_SCRIPTS:
            text = re.sub(pattern, plain, text)
    text = _CLOCK.sub("", fold(text).strip())
    return _FOURTHS.sub(r"\1 q\2 ", _NUMBERED_STATUS.sub(r"\1", text)).strip()
