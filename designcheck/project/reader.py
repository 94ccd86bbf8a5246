"""From a file's bytes to a tree of text with positions.

It is built from PyYAML's events. PyYAML's own loader would read `010` as 8, `NO` as false and
`1.10` as 1.1, and keep the last of two equal keys.
"""

import codecs
import re
from collections.abc import Iterator
from typing import Any, NoReturn

import yaml

from designcheck.diagnostics import Findings, InputError, Position, error
from designcheck.project.nodes import MAX_DEPTH, ListNode, MapNode, Mark, Node

MAX_NODES = 5_000_000

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")


def read_tree(content: bytes, path: str, findings: Findings) -> Node:
    """Raises `InputError` for a fault that leaves nothing to go on with."""
    text = decode(content, path)
    try:
        return _Builder(yaml.parse(text, _LOADER), path, findings).document()
    except yaml.MarkedYAMLError as fault:
        raise _syntax_error(fault, text, path) from None


def decode(content: bytes, path: str) -> str:
    marked = [name for mark, name in _BYTE_ORDER_MARKS.items() if content.startswith(mark)]
    for encoding in marked[:1] or ("utf-8", "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        if control := _CONTROL_CHARACTER.search(text):
            before = text[: control.start()].split("\n")
            at = Position(path, len(before), len(before[-1]) + 1)
            message = f"control character U+{ord(control[0]):04X}; save the file as UTF-8 text"
            raise InputError([error(at, "encoding", message)])
        return text
    message = "the file is not text in a known encoding; save it as UTF-8"
    raise InputError([error(Position(path, 1, 1), "encoding", message)])


def _syntax_error(fault: yaml.MarkedYAMLError, text: str, path: str) -> InputError:
    mark, opened = fault.problem_mark, fault.context_mark
    if opened and "simple key" in (fault.context or ""):
        mark, advice = opened, 'a key needs a colon and a space after it, as in "length: 5 m"'
    elif opened and re.search("flow (mapping|sequence)|quoted", fault.context or ""):
        advice = f"the bracket or quote opened on line {opened.line + 1} is not closed as it should"
        advice += " be, or a comma is missing"
    elif mark and "\t" in "".join(text.split("\n")[mark.line : mark.line + 1]):
        advice = "indent with spaces, not tabs"
    elif "mapping values" in (fault.problem or ""):
        advice = 'check the indentation, and put text that holds ": " in quotes'
    else:
        advice = "check the indentation, and put text that starts with a symbol in quotes"
    at = Position(path, mark.line + 1, mark.column + 1) if mark else Position(path, 1, 1)
    return InputError([error(at, "yaml-syntax", f"this is not valid YAML: {advice}")])


def _mark(event: Any) -> Mark:
    return event.start_mark.line + 1, event.start_mark.column + 1


class _Builder:
    def __init__(self, events: Iterator[Any], path: str, findings: Findings) -> None:
        self._events = events
        self._path = path
        self._findings = findings
        # Each anchored node, with the number of nodes that an alias of it stands for.
        self._anchors: dict[str, tuple[Node, int]] = {}
        self._count = 0

    def document(self) -> Node:
        next(self._events)
        if isinstance(next(self._events), yaml.StreamEndEvent):
            return ""
        tree = self._node(next(self._events), 0)
        next(self._events)
        if not isinstance(event := next(self._events), yaml.StreamEndEvent):
            self._refuse(event, "yaml-syntax", 'a file holds one project; remove this "---"')
        return tree

    def _node(self, event: Any, depth: int) -> Node:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            self._refuse(event, "yaml-syntax", 'tags are not used; put text with "!" in quotes')
        counted = self._count
        self._count += 1
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = event.value
        elif depth >= MAX_DEPTH:
            self._refuse(event, "too-large", f"the file is nested more than {MAX_DEPTH} deep")
        elif isinstance(event, yaml.MappingStartEvent):
            node = self._mapping(event, depth + 1)
        else:
            node = self._list(depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = node, self._count - counted
        if self._count > MAX_NODES:
            self._refuse_size(event)
        return node

    def _alias(self, event: Any) -> Node:
        if event.anchor not in self._anchors:
            message = f"*{event.anchor} needs a complete &{event.anchor} above it"
            self._refuse(event, "yaml-syntax", message)
        node, size = self._anchors[event.anchor]
        self._count += size
        if self._count > MAX_NODES:
            self._refuse_size(event)
        return node

    def _list(self, depth: int) -> ListNode:
        items = ListNode(self._path)
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.marks.append(_mark(event))
            items.append(self._node(event, depth))
        return items

    def _mapping(self, start: Any, depth: int) -> MapNode:
        mapping = MapNode(self._path, _mark(start))
        while not isinstance(key_event := next(self._events), yaml.MappingEndEvent):
            key = self._node(key_event, depth)
            if not isinstance(key, str) or "\0" in key:
                message = "a key must be plain text; put text that starts with { or [ in quotes"
                self._refuse(key_event, "yaml-syntax", message)
            value_event = next(self._events)
            value = self._node(value_event, depth)
            if key in mapping:
                message = f'"{key}" is given twice; it is also on line {mapping.key_marks[key][0]}'
                self._findings.error(
                    Position(self._path, *_mark(key_event)), "repeated-key", message
                )
                continue
            mapping[key] = value
            mapping.key_marks[key] = _mark(key_event)
            mapping.value_marks[key] = _mark(value_event)
        if "<<" in mapping:
            self._merge(mapping)
        return mapping

    def _merge(self, mapping: MapNode) -> None:
        merged = mapping.pop("<<")
        for source in merged if isinstance(merged, ListNode) else [merged]:
            if not isinstance(source, MapNode):
                message = '"<<" needs the alias of a mapping, as in "<<: *name"'
                self._findings.error(mapping.at_key("<<"), "yaml-syntax", message)
                continue
            for key, value in source.items():
                if key not in mapping:
                    mapping[key] = value
                    mapping.key_marks[key] = source.key_marks[key]
                    mapping.value_marks[key] = source.value_marks[key]

    def _refuse_size(self, event: Any) -> NoReturn:
        message = f"the file holds more than {MAX_NODES} values, with its aliases written out"
        self._refuse(event, "too-large", message)

    def _refuse(self, event: Any, code: str, message: str) -> NoReturn:
        raise InputError([error(Position(self._path, *_mark(event)), code, message)])
