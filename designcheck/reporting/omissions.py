"""Warnings of what a PDF had to leave out, each at the place in the inputs that it came from."""

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress

from designcheck.diagnostics import Diagnostic, InputError, Position, warning
from designcheck.project.model import Project
from designcheck.project.reader import decode

_MOST_NAMED, _LONGEST_ADDRESS = 5, 80


def omissions(
    project: Project, characters: Sequence[str], addresses: Sequence[str]
) -> Iterator[Diagnostic]:
    by_line: dict[tuple[str, int | None], list[tuple[Position, str]]] = {}
    for character in characters:
        at = _first_place(project, character)
        by_line.setdefault((at.path, at.line), []).append((at, character))
    for found in by_line.values():
        found.sort(key=lambda each: each[0].column or 0)
        named = ", ".join(_named(character) for _, character in found[:_MOST_NAMED])
        more = f" and {len(found) - _MOST_NAMED} more" if found[_MOST_NAMED:] else ""
        message = (
            f"no font here has {named}{more}, so the PDF shows a box instead; install a font "
            "that does, or spell it otherwise"
        )
        yield warning(found[0][0], "missing-glyph", message)
    for address in addresses:
        message = (
            f'the logo or a template refers to "{address[:_LONGEST_ADDRESS]}", which was left '
            "out: a package loads no other file. Embed it as a data: address"
        )
        yield warning(_first_place(project, address), "not-loaded", message)


def _named(character: str) -> str:
    code = f"U+{ord(character):04X}"
    return code if unicodedata.category(character)[0] == "C" else f'"{character}" ({code})'


def _first_place(project: Project, text: str) -> Position:
    for file in project.files:
        # A logo need not be text.
        with suppress(InputError):
            for number, line in enumerate(decode(file.content, "").split("\n"), 1):
                if text in line:
                    return Position(str(file.path), number, line.index(text) + 1)
    return Position(project.path)
