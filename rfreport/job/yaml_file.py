"""YAML as plain data with the line of each key. Scalars stay text as typed, and nothing is ever constructed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from rfreport.job import limits
from rfreport.job.folder import Folder
from rfreport.job.values.text import quoted

KeyPath = tuple[str | int, ...]

_NULLS = ("", "~", "null", "Null", "NULL")
_HARMLESS_TAGS = tuple(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "map", "seq"))
_NUMBER = re.compile(r"[+-]?(?:\d{1,18}|(\d*\.\d+|\d+\.?)([eE][+-]?\d+)?)")


@dataclass
class YamlFile:
    name: str
    data: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    scalars: list[str] = field(default_factory=list)

    def line_of(self, *path: str | int) -> int | None:
        """The line of a key, or else of the nearest key above it."""
        for length in range(len(path), 0, -1):
            if line := self.lines.get(path[:length]) or self.lines.get(_folded(path[:length])):
                return line
        return None


class _YamlFaultError(Exception):
    def __init__(self, message: str, event: Any) -> None:
        super().__init__(message)
        self.line = event.start_mark.line + 1


def fold_key(key: str) -> str:
    return re.sub(r"[\s-]+", "_", key.strip().lower())


def read_yaml(folder: Folder, path: str, *, numbers: bool = False) -> YamlFile | None:
    """With `numbers`, an unquoted number becomes one."""
    text = folder.read_text(path, limits.YAML_BYTES)
    if text is None:
        return None
    # Word processors and web pages indent with no-break spaces.
    text = text.replace("\u00a0", " ")
    try:
        return _Builder(folder, path, text, numbers).build()
    except _YamlFaultError as fault:
        folder.refuse(path, str(fault), fault.line)
    except YAMLError as error:
        folder.refuse(path, *_syntax_message(error, text))
    except (AssertionError, ValueError, OverflowError):
        folder.refuse(path, "This is not valid YAML. Check its first lines, and any backslash inside double quotes.")
    return None


def _folded(path: KeyPath) -> KeyPath:
    return tuple(fold_key(part) if isinstance(part, str) else part for part in path)


def _syntax_message(error: YAMLError, text: str) -> tuple[str, int]:
    mark, context = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
    if context and re.search("flow|quoted|simple key", getattr(error, "context", "") or ""):
        mark = context
    lines = text.split("\n")
    index = min(mark.line if mark else text.count("\n", 0, getattr(error, "position", 0)), len(lines) - 1)
    if "\t" in lines[index]:
        advice = "Replace its tabs with spaces."
    else:
        advice = (
            "Check that it is indented like its neighbours, that a space follows the colon, and that brackets and "
            'quotes are closed. Put text that holds ": " or starts with a sign in quotes.'
        )
    return f"The line {quoted(lines[index])} is not valid YAML. {advice}", index + 1


class _Builder:
    def __init__(self, folder: Folder, path: str, text: str, numbers: bool) -> None:
        self._folder, self._path, self._numbers = folder, path, numbers
        self._file = YamlFile(folder.name(path))
        self._events: Iterator[Any] = iter(YAML(typ="safe", pure=True).parse(text))
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0
        self._aliases = 0

    def build(self) -> YamlFile:
        for event in self._events:
            if isinstance(event, events.DocumentStartEvent):
                data = self._node(next(self._events), ())
                if data is not None and self._file.data is not None:
                    raise _YamlFaultError("A second document starts here. Remove the line with ---.", event)
                self._file.data = self._file.data if data is None else data
        return self._file

    def _node(self, event: Any, path: KeyPath) -> Any:
        if len(path) > limits.YAML_DEPTH:
            raise _YamlFaultError(f"Values are nested more than {limits.YAML_DEPTH} deep. Flatten them.", event)
        if isinstance(event, events.AliasEvent):
            return self._alias(event)
        if event.tag is not None and str(event.tag) not in _HARMLESS_TAGS:
            raise _YamlFaultError(f"The tag {quoted(event.tag)} is not allowed. Remove it, or quote the text.", event)
        values_before = self._values
        self._count(1, event)
        if isinstance(event, events.MappingStartEvent):
            value: Any = self._mapping(path)
        elif isinstance(event, events.SequenceStartEvent):
            value = self._sequence(path)
        else:
            value = self._scalar(event)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._values - values_before)
        return value

    def _count(self, values: int, event: Any) -> None:
        self._values += values
        if self._values > limits.YAML_VALUES:
            message = f"The file holds more than {limits.YAML_VALUES:,} values, counting aliases. Shorten it."
            raise _YamlFaultError(message, event)

    def _alias(self, event: Any) -> Any:
        self._aliases += 1
        if self._aliases > limits.YAML_ALIASES:
            raise _YamlFaultError(f"There are more than {limits.YAML_ALIASES} aliases. Write the values out.", event)
        if event.anchor not in self._anchors:
            raise _YamlFaultError(f"*{event.anchor} refers to nothing above it. If it is text, quote it.", event)
        value, size = self._anchors[event.anchor]
        self._count(size, event)
        return value

    def _scalar(self, event: Any) -> Any:
        text = str(event.value)
        self._file.scalars.append(text)
        if event.style:
            return text
        if self._numbers and (number := _NUMBER.fullmatch(text)):
            return float(text) if number[1] else int(text)
        return None if text in _NULLS else text

    def _note_line(self, path: KeyPath, event: Any) -> None:
        self._file.lines[path] = event.start_mark.line + 1
        self._file.lines.setdefault(_folded(path), event.start_mark.line + 1)

    def _sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), events.SequenceEndEvent):
            self._note_line((*path, len(items)), event)
            items.append(self._node(event, (*path, len(items))))
        return items

    def _mapping(self, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self._events), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise _YamlFaultError("A key must be plain text. Remove the extra brackets, or quote it.", event)
            key = str(event.value)
            if key in own:
                message = f"{quoted(key)} is already given on line {self._file.lines[*path, key]}. Keep one of them."
                self._folder.refuse(self._path, message, event.start_mark.line + 1)
            self._note_line((*path, key), event)
            value = self._node(next(self._events), (*path, key))
            parents = value if isinstance(value, list) else [value]
            if key == "<<" and all(isinstance(parent, dict) for parent in parents):
                merged = {name: item for parent in reversed(parents) for name, item in parent.items()} | merged
            else:
                own[key] = value
        return merged | own
