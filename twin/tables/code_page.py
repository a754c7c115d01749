"""Telling which Windows code page a text is in, from its letters."""

import re

# The letters beyond ASCII of the languages that each code page serves. On a tie the first page wins.
_ALPHABETS = {
    "Windows-1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüß"),
    "Windows-1252": ("àâçéèêëîïôœùû", "áéíñóúü", "àèéìòù", "áàâãçéêíóôõú", "åäöé", "æøåé", "äöüß"),
}
# What "Peña", "Crème", "São", "Søren" and "Forêt" turn into in the wrong page, and no Central European word looks like.
_MISREAD = re.compile(r"ń[aeiou]|ăo|[bcfglmrt]č[glmrstv]|[bjlms]ř[bdgjlnrsty]|ęt(?:re)?\b")
_SIGNS = "\xa0°§«»„“”‚‘’–—…•€®©™×"


def guess_code_page(content: bytes) -> str | None:
    """The code page in which the words look most like one language's, or None if none fits.

    General detectors need more text than a few shop names give them, and then mistake Polish for other languages.
    """
    if _partly_utf8(content):
        return None
    words = b" ".join(re.findall(rb"[A-Za-z]{0,3}[\x80-\xff][A-Za-z\x80-\xff]*", content)[:5000])
    fits = {page: _fit(words.decode(page).lower(), page) for page in _ALPHABETS if _decodes(content, page)}
    page = max(fits, key=lambda name: fits[name], default=None)
    if page is None or fits[page] < 0.5:
        return None
    # Other scripts have whole words beyond ASCII; Latin ones have only a letter here and there.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", words))) / len(re.findall(rb"[\x80-\xff]", words))
    return page if in_runs < 0.5 or fits[page] == 1 else None


def _partly_utf8(content: bytes) -> bool:
    """Whether this is UTF-8 with stray bytes, which any code page would garble."""
    text = content.decode("utf-8", "replace")
    return len(re.findall("[\xa0-\u017f]", text)) >= text.count("\ufffd")


def _decodes(content: bytes, page: str) -> bool:
    return "\ufffd" not in content.decode(page, "replace")


def _fit(words: str, page: str) -> float:
    """From 0 to 1: a letter of the best language counts in full, one of the page's other languages by half."""
    signs = [sign for sign in words if not sign.isascii()]
    any_language = "".join(_ALPHABETS[page]) + _SIGNS
    best = max(sum(sign in alphabet + _SIGNS for sign in signs) for alphabet in _ALPHABETS[page])
    known = sum(sign in any_language for sign in signs)
    return (best + known - 0.5 * len(_MISREAD.findall(words))) / (2 * len(signs))
