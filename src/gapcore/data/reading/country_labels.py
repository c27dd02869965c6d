"""The labels of a table's rows or columns, and which of them name the country asked for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from gapcore.data.countries import find as find_country
from gapcore.data.names import listing, name_key
from gapcore.data.reading.options import spelled
from gapcore.errors import InputError

_COUNTRY_WORD = re.compile(
    r"(country|pais|pays|paese|geo|iso_?[23]?c?|ref_area)(_?(code|name|id|iso_?[23]?|\((labels|codes)\)))?"
    r"|cntry|ccode|countries|economy|reference_area|location|entity"
)
_REMARK = re.compile(r"\s*\(.*\)$")


@dataclass(frozen=True)
class Labels:
    """One text for each series (a header row) or for each observation (a column of text)."""

    title: str
    texts: Sequence[str]

    @property
    def is_country(self) -> bool:
        return is_country_word(self.title)


def is_country_word(title: str) -> bool:
    """Whether a header, such as Country Code, announces countries."""
    return bool(_COUNTRY_WORD.fullmatch(name_key(title)))


def carried_on(labels: Labels) -> Labels:
    """A label for several rows or columns may stand in the first of them only."""
    if any(text and text == following for text, following in pairwise(labels.texts)):
        return labels  # labels are repeated here, so an empty one is unknown
    texts = list(labels.texts)
    for row in range(1, len(texts)):
        texts[row] = texts[row] or texts[row - 1]
    return Labels(labels.title, texts)


def with_every_country(candidates: list[Labels]) -> list[Labels]:
    """The labels, in which a country without a name goes by its code, or else is the one above."""
    countries = [labels for labels in candidates if labels.is_country]

    def filled(labels: Labels) -> Labels:
        texts = list(labels.texts)
        for other in countries:
            names = {code: text for code, text in zip(other.texts, texts, strict=True) if text}
            pairs = zip(other.texts, texts, strict=True)
            texts = [text or (code and names.get(code, code)) for code, text in pairs]
        return carried_on(Labels(labels.title, texts))

    return [filled(labels) if labels.is_country else labels for labels in candidates]


def places_of(country: str, candidates: list[Labels]) -> tuple[Labels, list[int]] | None:
    """The labels that name the country, and where they do. Exact matches go before loose ones."""
    wanted, code = name_key(country), find_country(country)

    def is_it(text: str) -> bool:
        return name_key(text) == wanted or (bool(code) and find_country(text) == code)

    def has_remark(labels: Labels, text: str) -> bool:
        return labels.is_country and is_it(_REMARK.sub("", text))

    def is_in_key(labels: Labels, text: str) -> bool:
        """As in NOR.1.0.0.0.OVGD, "DEU: Germany", or Eurostat's Q,SA,DE under freq,s_adj,geo."""
        parts, titles = re.split("[.,:]", text), re.split(r"[,\\]", labels.title)
        places = [place for place, title in enumerate(titles) if is_country_word(title)]
        if places and len(titles) > 1:
            return any(map(is_it, parts[places[0] : places[0] + 1]))
        is_code = parts[0].isupper() and (len(parts[0]) == 3 or labels.is_country)
        return wanted in map(name_key, parts) or (is_code and len(parts) > 1 and is_it(parts[0]))

    exact: tuple[Callable[[Labels, str], bool], ...] = (
        lambda _, text: name_key(text) == wanted,
        lambda labels, text: labels.is_country and is_it(text),
    )
    loose, likely = (
        (has_remark, is_in_key),
        sorted(candidates, key=lambda each: not each.is_country),
    )
    for labels, test in (*product(likely, exact), *product(likely, loose)):
        if hits := sorted(text for text in set(labels.texts) if test(labels, text)):
            if labels.is_country and len(hits) > 1 and test in loose:
                raise InputError(
                    f"'{country}' could be {listing(hits, quoted=True)}. Choose one, as in "
                    f"{spelled('country', hits[0])}."
                )
            chosen = set(hits)
            return labels, [place for place, text in enumerate(labels.texts) if text in chosen]
    return None
