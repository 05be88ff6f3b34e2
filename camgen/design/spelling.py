"""Detect Cyrillic and Western words that were decoded with the wrong code page."""

import re

_CYRILLIC, _SMALL, _CAPITAL = "[Ѐ-ӿ]", "[а-џґ]", "[Ѐ-ЯҐ]"
_VOWELS = "аеёиоуыэюяіїє"
_ACCENTED = "[À-ÖØ-öø-ÿŠšŒœŽžŸ]"
_FOREIGN = r"[^\x00-\x7f\s]"
_SIGN = "[¢£¥§©®±µ°·¹²³¼½¾¡¿ªº÷€™•№]"

_NEVER = (
    "[¤¦¨¬¯¶¸‡ƒˆ˜\xad]",
    # A symbol inside a word, other than in a unit such as Н·м.
    f"{_FOREIGN}(?![°·µ]){_SIGN}(?:{_CYRILLIC}|{_ACCENTED})",
    f"{_ACCENTED}{{4}}",
    # Shift-JIS starts each kana with one of these.
    "[ѓ‚].[ѓ‚]",
    # KOI8 swaps the cases.
    rf"\b{_SMALL}{_CAPITAL}{{4}}",
    # Letters from different alphabets in one word.
    *(
        f"(?i:[{first}]{_CYRILLIC}{{0,20}}[{other}]|[{other}]{_CYRILLIC}{{0,20}}[{first}])"
        for first, other in (("ђѓѕјљњћќџ", "ёйщъыьэюяіїєґў"), ("їєґ", "ёыэъў"), ("ў", "ищъ"))
    ),
    # Hard and soft signs, and ы, follow a consonant.
    rf"(?i:[{_VOWELS}ьъй][ьы]|\bь{_CYRILLIC}|[ьъй]ъ|йй)",
)
_SELDOM = (
    f"(?!°С\\b){_SIGN}{_FOREIGN}|{_FOREIGN}{_SIGN}",
    r"\w[«„‘]|»\w|\B»|«\B",
    f"{_SMALL}{_CAPITAL}|{_CAPITAL}{{2}}{_SMALL}",
    rf"{_CYRILLIC}[a-z@\[\\^`{{|}}~]{_FOREIGN}",
    rf"{_ACCENTED}{{3}}|\b{_ACCENTED}{{2}}\b|[à-ÿ][A-ZÀ-Þ]|[a-z][À-Þ]",
    "(?i:[ђѓѕќ]|[бвгджзклмнпрстфхцчшщ]й|[жшчщ][ыэ])",
)


def has_impossible_spelling(word: str) -> bool:
    """Return whether the word has a letter sequence that no Cyrillic or Western word has."""
    return any(re.search(pattern, word) for pattern in _NEVER)


def has_unlikely_spelling(word: str) -> bool:
    """Return whether the word has a letter sequence that is rare or impossible."""
    return any(re.search(pattern, word) for pattern in (*_NEVER, *_SELDOM))
