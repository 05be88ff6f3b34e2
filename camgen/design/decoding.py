"""Decode text files as editors on Windows and other systems save them."""

import codecs
import re

from camgen.design.spelling import has_impossible_spelling, has_unlikely_spelling

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The bytes that are letters in both code pages, plus the Ukrainian letters.
_HIGH = rb"[\xc0-\xd6\xd8-\xf6\xf8-\xff\xa5\xaa\xaf\xb4]"
_CYRILLIC = re.compile(rb"(?=%s%s|%s[\xb2\xb3\xba\xbf]|\d%s(?![A-Za-z])|\xb9 ?\d)" % ((_HIGH,) * 4))
_WESTERN = re.compile(rb"(?=[A-Za-z]%s|%s[A-Za-z])" % (_HIGH, _HIGH))
_RARE_LETTER = re.compile("[\u0180-\u0217\u021c-\u0385\u03cf-\u03ff\u0460-\u048f\u0492-\u07ff]")
# For each Asian code page, the bytes of its punctuation and its common characters.
_EVERYDAY = {
    "gbk": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "big5": rb"[\xa1-\xc6][\x40-\x7e\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "euc_jp": rb"[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]",
    "euc_kr": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
}


def readings(content: bytes) -> list[str]:
    """Return the decoded text, or two candidates if it may be Windows-1251 or Windows-1252.

    Newlines are normalised. Raises UnicodeError if the content is not text.
    """
    texts = [content.decode(encoding) for encoding in _encodings(content)]
    return [re.sub(r"\r\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a") for text in texts]


def guessed_encoding(content: bytes) -> str | None:
    """Return the name of the encoding if it had to be guessed, or None if it is certain."""
    encoding = _encodings(content)[0]
    if encoding.startswith("cp"):
        return encoding.replace("cp", "Windows-")
    # Some Chinese words in GBK are also valid UTF-8: 图纸 decodes as ͼֽ.
    is_rare = encoding == "utf-8" and _RARE_LETTER.search(content.decode(encoding))
    return "UTF-8" if is_rare and _may_be_asian(content) else None


def is_garbled(content: bytes) -> bool:
    """Return whether at least half of the non-ASCII words look wrong in the guessed code page.

    The test is stricter if the bytes are also plausible Chinese, Japanese or Korean.
    """
    if not _encodings(content)[0].startswith("cp"):
        return False
    words = [word for word in re.split(r"[ \t\n]+", readings(content)[0]) if not word.isascii()]
    is_odd = has_unlikely_spelling if _may_be_asian(content) else has_impossible_spelling
    return 2 * sum(map(is_odd, words)) >= len(words)


def _may_be_asian(content: bytes) -> bool:
    # An accented letter next to an ASCII letter is also a valid character, so it does not count.
    return bool(re.search(rb"[\x80-\xff]{2}|[\x81-\x98].[\x81-\x98]", content)) and any(
        re.fullmatch(rb"(?:[\x00-\x7f]|%s)*+" % everyday, content) and _decodes(content, encoding)
        for encoding, everyday in _EVERYDAY.items()
    )


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    if b"\0" in content:
        return ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    if _decodes(content, "utf-8"):
        return ["utf-8"]
    # Statistical detectors are unreliable on the few words in a design. However, Cyrillic letters
    # occur next to each other, whereas accented letters occur next to ASCII letters.
    cyrillic, western = len(_CYRILLIC.findall(content)), len(_WESTERN.findall(content))
    if cyrillic > western or not _decodes(content, "cp1252"):
        return ["cp1251"]
    if western > cyrillic or not _decodes(content, "cp1251"):
        return ["cp1252"]
    return ["cp1251", "cp1252"]


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
