"""Parse TOML, tolerating common typing habits. Valid TOML is never reinterpreted."""

import json
import logging
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from camgen.design.decoding import guessed_encoding, is_garbled, readings
from camgen.design.faults import as_written, refuse
from camgen.errors import DesignError

MAX_FILE_BYTES = 256 * 1024

_log = logging.getLogger("camgen")
_GUESSED = "%s was read as %s, which gives %s. If that text is wrong, save the file as UTF-8."

_ASSIGNMENT = re.compile(r"\s*(?P<key>[\w.-]+)\s*=\s*(?P<value>.*?)\s*")
_QUOTED = re.compile(r"""(?:"([^"]*)"|'([^']*)'|[“„«‘]([^”“»’]*)[”“»’])\s*(?:#.*)?""")
_DIGITS = r"[-+−.\d¼-¾⅐-⅞][\d./¼-¾⅐-⅞ -]{0,30}"
# Strings and comments come first, so that nothing inside them is mistaken for a value.
_INLINE = re.compile(
    r"""(?P<string>"(?:[^"\\]|\\.)*"|"[^"]*")|(?P<kept>'[^']*'|\#.*)"""
    # An inch mark does not open a string. In a list, a comma separates items.
    rf"""|(?P<inches>(?<==)\s*{_DIGITS}(?:,\d+)?|(?<=[\[,])\s*{_DIGITS})(?:"|'')(?=\s*[,\]}}])"""
    r"""|(?P<beta>[βΒ](?=\s*=))"""
    r"""|(?<==)\s*(?P<value>[^\s,=\[\]{}"'\#](?:[^,=\[\]{}"'\#]|(?<=\d),(?=\d))*)(?=[,}])"""
    r"""|(?<=[\[,])\s*(?P<item>[-+−.\d¼-¾⅐-⅞][^,=\[\]{}"'\#]*)(?=[,\]])"""
)
_COMPLAINTS = (
    (r"^Cannot |^Duplicate", "line_repeats"),
    (r"""^Unterminated|^Expected ["']['"]|character '\\n'""", "open_quote"),
    (r"^Unclosed", "open_bracket"),
    (r"(Illegal|invalid) character", "line_has_control"),
    (r"^Invalid (value|date)", "line_lacks_value"),
)


def read_toml(path: Path) -> dict[str, Any]:
    """Return the file's tables, or raise a `DesignError` that names the file."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise refuse("", "unreadable", path=path, reason=error.strerror) from None
    if len(content) > MAX_FILE_BYTES:
        raise refuse("", "too_large", path=path, most=f"{MAX_FILE_BYTES // 1024} KB")
    try:
        text, *others = readings(content)
    except UnicodeError:
        raise refuse("", "not_text", path=path) from None
    try:
        tables = parse_toml(text, path)
    except DesignError:
        # Half of an Asian character may be a backslash or a bracket.
        if is_garbled(content):
            raise refuse("", "not_text", path=path) from None
        raise
    # The encoding of a comment does not matter.
    if (guess := guessed_encoding(content)) and (texts := list(_beyond_ascii(tables))):
        if is_garbled(content):
            raise refuse("", "foreign_encoding", path=path, text=texts[0])
        if any(parse_toml(other, path) != tables for other in others):
            raise refuse("", "unclear_encoding", path=path)
        shown = as_written(max(texts, key=len))
        _log.warning(_GUESSED, path, guess, shown)
    return tables


def read_value(text: str) -> Any:
    """Return a command-line value as a TOML list, table or Boolean, or else as text."""
    text = text.strip()
    if text.casefold() in ("true", "false"):
        return text.casefold() == "true"
    if not text.startswith(("[", "{", '"', "'")):
        return text
    try:
        return tomllib.loads(repair_line(f"value = {text}"))["value"]
    except (ValueError, RecursionError):
        return text


def _beyond_ascii(value: Any) -> Iterator[str]:
    """Yield every key and string that has non-ASCII characters."""
    if isinstance(value, str) and not value.isascii():
        yield value
    elif isinstance(value, dict | list):
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from _beyond_ascii(item)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """Return the tables in `text`, or raise a `DesignError` that names `path`."""
    # With a final newline, the parser reports a line number for every error.
    lines = f"{text}\n".split("\n")
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads("\n".join(map(repair_line, lines)))
    except RecursionError:
        raise refuse("", "too_deep", path=path) from None
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), lines, path) from None
    except ValueError:
        raise refuse("", "long_number", path=path) from None


def _syntax_error(message: str, lines: list[str], path: Path) -> DesignError:
    """Return the user's error for a parser message, which is all that the parser provides."""
    place = re.search(r"at line (\d+)", message)
    last = max((count for count, line in enumerate(lines, 1) if line.strip()), default=1)
    line = min(int(place[1]), last) if place else last
    kind = next((kind for sign, kind in _COMPLAINTS if re.search(sign, message)), "not_toml")
    if kind == "line_lacks_value" and not place:
        kind = "open_bracket"
    return refuse("", kind, path=path, line=line, text=lines[line - 1].strip())


def repair_line(line: str) -> str:
    """Return the line with invalid values quoted: `β = 4/3`, `h = 10,5 mm`, `law = sextic`."""
    if len(line) > 20_000 or _is_toml(line):
        return line
    line = re.sub(r"[\u00a0\u202f\u2009]", " ", line).replace("\u200b", "").strip()
    if header := re.fullmatch(r"(\[+)([\w.-]+)(\]+.*)", line):
        return header[1] + _quote_key(header[2]) + header[3]
    assignment = _ASSIGNMENT.fullmatch(line)
    if not assignment:
        return _INLINE.sub(_repair_inline, line)
    key, value = _quote_key(assignment["key"]), assignment["value"]
    if items := re.fullmatch(r"\[([^][{}\"'#]*;[^][{}\"'#]*)\]\s*(#.*)?", value):
        # When the comma is the decimal mark, a semicolon separates the items.
        value = f"[{', '.join(_repair_scalar(item.strip()) for item in items[1].split(';'))}]"
    elif value.startswith(("[", "{")):
        value = _INLINE.sub(_repair_inline, value)
    elif quoted := _QUOTED.fullmatch(value):
        # The backslashes in a Windows path are not escapes.
        value = value if _is_toml(f"v = {value}") else _quote(quoted[quoted.lastindex or 1])
    elif (bare := value.partition("#")[0].strip()) and not bare.startswith(('"', "'")):
        value = _repair_scalar(bare)
    return f"{key} = {value}"


def _repair_inline(match: re.Match[str]) -> str:
    if match["kept"]:
        return match["kept"]
    if string := match["string"]:
        # The backslashes in a Windows path are not escapes.
        return string if _is_toml(f"v = {string}") else _quote(string[1:-1])
    if match["inches"]:
        return _quote(match[0].strip())
    return "beta" if match["beta"] else _repair_scalar((match["value"] or match["item"]).strip())


def _repair_scalar(value: str) -> str:
    return value if _is_toml(f"v = {value}") else _quote(value)


def _quote_key(key: str) -> str:
    return ".".join(map(_quote, key.split(".")))


def _quote(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True
