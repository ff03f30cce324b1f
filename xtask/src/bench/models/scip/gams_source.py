"""Turns the text of a GAMS model into statements, less comments and `$` lines."""

import re
from collections.abc import Iterator

_LISTING = re.compile(
    r"(on|off)(listing|symxref|symlist|uellist|uelxref|upper|digit|empty)|s?title|eject"
)
_CONDITION = re.compile(r"(not\s+)?(?:set\s+(\w+)|(\S+?)\s*==\s*(\S+))\s+(.*)")


class UntranslatableError(Exception):
    """The model uses something that this driver does not know."""


def statements(text: str) -> list[str]:
    """The statements in lower case, since GAMS ignores case, and less quoted texts."""
    code = "\n".join(_code_lines(text.lower()))
    code = re.sub(r"\"[^\"\n]*\"|'[^'\n]*'", "", code)
    return [part.strip() for part in code.split(";") if part.strip()]


def _code_lines(text: str) -> Iterator[str]:
    settings = {"gams.u1": ""}
    lines = iter(text.splitlines())
    for line in lines:
        if line.startswith("*"):
            continue
        line = re.sub(r"%([\w.]+)%", lambda name: settings.get(name[1], name[0]), line)
        if not line.startswith("$"):
            yield line
            continue
        match _unconditional(line, settings).split():
            case []:
                pass
            case ["$ontext", *_]:
                _skip_past(lines, ["$offtext"])
            case ["$goto", label]:
                _skip_past(lines, ["$label", label])
            case ["$set", name, *value]:
                settings[name] = " ".join(value)
            case ["$exit"]:
                return
            case [word, *_] if word == "$label" or _LISTING.fullmatch(word[1:]):
                pass
            case words:
                raise UntranslatableError(f"the directive {words[0]}")


def _unconditional(line: str, settings: dict[str, str]) -> str:
    """What is left of a line once its `$if`, if any, is decided."""
    if not line.startswith("$if "):
        return line
    condition = _CONDITION.fullmatch(line.removeprefix("$if").strip())
    if not condition:
        raise UntranslatableError(f"the condition in {line}")
    negated, name, left, right, rest = condition.groups()
    holds = name in settings if name else left.strip("'\"") == right.strip("'\"")
    return str(rest) if holds != bool(negated) else ""


def _skip_past(lines: Iterator[str], words: list[str]) -> None:
    if not any(line.split()[: len(words)] == words for line in lines):
        raise UntranslatableError(f"a missing {' '.join(words)}")
