"""Where each key of a job or a lab profile was typed: its line in a YAML file, or its cell in a workbook."""

import re
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

KeyPath = tuple[str | int, ...]


@dataclass
class KeyPlaces:
    """`lines` and `cells` are by the key's path, such as ("sources", 0, "power"). A YAML file has no cells."""

    name: str = "job.yaml"
    lines: dict[KeyPath, int] = field(default_factory=dict)
    cells: dict[KeyPath, str] = field(default_factory=dict)
    typed_lines: dict[int, tuple[str, ...]] = field(default_factory=dict)  # by number: a line's text, or its cells

    @property
    def is_workbook(self) -> bool:
        """Whether the keys stand in a sheet."""
        return not self.name.lower().endswith((".yaml", ".yml"))

    def has(self, *path: str | int) -> bool:
        """Whether the key stands in the file, if only with no value."""
        return len(self._nearest(path)) == len(path)

    def line_of(self, *path: str | int) -> int | None:
        """The line of a key, or else of the nearest key above it."""
        return self.lines.get(self._nearest(path))

    def cell_of(self, *path: str | int) -> str | None:
        """The cell of a key, such as `job!C12`, or else of the nearest key above it."""
        return self.cells.get(self._nearest(path))

    def place_of(self, *path: str | int) -> tuple[int | None, str | None]:
        """The line and the cell of a key. In a sheet, a key that one column lacks is where its row crosses it."""
        line, cell = self.line_of(*path), self.cell_of(*path)
        if cell is None or self.has(*path):
            return line, cell
        row = next((number for number, cells in self.typed_lines.items() if _is_row_of(cells[0], path)), line)
        return row, f"{cell.rstrip('0123456789')}{row}"

    def reworded(self, text: str) -> str:
        """A message that speaks of job.yaml or lab.yaml, made to name the sheet where the keys are in a workbook."""
        if not self.is_workbook:
            return text
        workbook = PurePosixPath(self.name)
        return text.replace(f"{workbook.stem.lower()}.yaml", f"the sheet {workbook.stem.lower()} of {workbook.name}")

    def note(self, path: KeyPath, line: int, cell: str | None = None) -> None:
        """Record a key's place, under its spelling as typed and under the schema's."""
        for spelling in (path, _folded(path)):
            if spelling is path or spelling not in self.lines:
                self.lines[spelling] = line
                if cell:
                    self.cells[spelling] = cell

    def _nearest(self, path: KeyPath) -> KeyPath:
        for length in range(len(path), 0, -1):
            for spelling in (path[:length], _folded(path[:length])):
                if spelling in self.lines:
                    return spelling
        return ()


@dataclass
class KeyFile(KeyPlaces):
    """The keys as typed: `data` holds only dicts, lists, text and None. `scalars` is each text in it."""

    data: Any = None
    scalars: list[str] = field(default_factory=list)
    comments: dict[KeyPath, tuple[str, str]] = field(default_factory=dict)  # an unquoted value, and what follows it


def fold_key(key: str) -> str:
    """A key as the schema spells it: `Duty cycle` is duty_cycle. `with_` is the field of the key `with`."""
    return re.sub(r"[\s-]+", "_", key.strip().lower()).removesuffix("_")


def _is_row_of(key: str, path: KeyPath) -> bool:
    """A row's key is the path without its item numbers and the names that head the columns."""
    parts, rest = key.split("."), iter(path)
    return parts[0] == path[0] and parts[-1] == path[-1] and all(part in rest for part in parts)


def _folded(path: KeyPath) -> KeyPath:
    return tuple(map(_folded_part, path))


def _folded_part(part: str | int) -> str | int:
    if isinstance(part, int):
        return part
    return fold_key(part)


def as_list(typed: Any) -> list[Any]:
    """Typed data as a list, since one value may stand for a list of one."""
    if isinstance(typed, list):
        return typed
    return [typed]
