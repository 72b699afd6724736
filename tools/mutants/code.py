"""Mutants of the code: one change in one function that can move a figure or a verdict. Texts are left alone."""

import ast
import copy
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tools.mutants.patching import first_line_of, functions_of, replace_functions

_OPERATORS = {
    **{ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq},
    **{ast.In: ast.NotIn, ast.NotIn: ast.In, ast.And: ast.Or, ast.Or: ast.And},
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult},
    **{ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd},
}
_CALLS = {"max": "min", "min": "max", "any": "all", "all": "any", "idxmax": "idxmin", "idxmin": "idxmax"}
_CONTEXT = 30  # characters that are shown on each side of a change


@dataclass(frozen=True)
class CodeMutant:
    """The function on `lines` of `path`, with its node number `node` replaced by the expression `after`.

    `name` holds no line number, so it stays the same while the code around it changes.
    """

    name: str
    path: Path
    lines: range
    node: int
    line: int
    after: str

    @property
    def subject(self) -> str:
        """What a test must reach to notice the change."""
        return f"{self.path}:{self.line}"

    @property
    def neighbours(self) -> list[str]:
        """The subjects of the whole function."""
        return [f"{self.path}:{line}" for line in self.lines]

    def __str__(self) -> str:
        return f"{self.name}  (line {self.line})"

    def apply(self) -> None:
        """Change the function in this process, wherever it has been imported to."""
        tree = ast.parse(self.path.read_text(encoding="utf-8"))
        function = next(each for each in functions_of(tree) if first_line_of(each) == self.lines.start)
        target = list(_nodes(function))[self.node]
        changed = ast.copy_location(ast.parse(self.after, mode="eval").body, target)

        class Replace(ast.NodeTransformer):
            def visit(self, node: ast.AST) -> ast.AST:
                return changed if node is target else self.generic_visit(node)

        replace_functions(self.path, Replace().visit(tree), [function])


def code_mutants(path: Path) -> Iterator[CodeMutant]:
    """Every mutant of the functions and methods of one file."""
    tree, seen = ast.parse(path.read_text(encoding="utf-8")), Counter()
    constants = _numeric_constants(tree)
    for function in functions_of(tree):
        lines = range(first_line_of(function), function.end_lineno + 1)
        for number, node in enumerate(_nodes(function)):
            for after in _changes(node, constants):
                name = f"{path.as_posix()} {function.name}: {_change_in_words(ast.unparse(node), after)}"
                seen[name] += 1
                if seen[name] > 1:
                    name += f"  #{seen[name]}"
                yield CodeMutant(name, path, lines, number, node.lineno, after)


def _change_in_words(before: str, after: str) -> str:
    """Both expressions, without the far parts that they share."""
    start = _shared_start(before, after)
    end = _shared_start(before[start:][::-1], after[start:][::-1])

    def shortened(text: str) -> str:
        head, change, tail = text[:start], text[start : len(text) - end], text[len(text) - end :]
        if len(change) > 3 * _CONTEXT:
            change = f"{change[: 2 * _CONTEXT]}…{change[-_CONTEXT:]}"
        return (head[-_CONTEXT:] + change + tail[:_CONTEXT]).strip()

    return f"{shortened(before)}  ->  {shortened(after)}"


def _shared_start(one: str, other: str) -> int:
    """How many characters two texts have in common at their start."""
    shorter = min(len(one), len(other))
    return next((index for index in range(shorter) if one[index] != other[index]), shorter)


def _numeric_constants(tree: ast.Module) -> set[str]:
    """The names that the module gives to plain numbers."""
    names = set()
    for statement in tree.body:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)], value=ast.Constant(value=int() | float())):
                names.add(name)
    return names


def _changes(node: ast.AST, constants: set[str]) -> Iterator[str]:
    changed = copy.deepcopy(node) if isinstance(node, ast.Compare | ast.BinOp | ast.BoolOp | ast.Call) else None
    match changed or node:
        case ast.Compare(ops=operators):
            for index, operator in enumerate(operators):
                if type(operator) in _OPERATORS:
                    operators[index] = _OPERATORS[type(operator)]()
                    yield ast.unparse(changed)
                    operators[index] = operator
        case ast.BoolOp(values=[_, ast.Constant() | ast.Tuple(elts=[])]):
            return  # `value or 0` only tells the type checker that there is a value
        case ast.BinOp(op=operator) | ast.BoolOp(op=operator) if type(operator) in _OPERATORS:
            changed.op = _OPERATORS[type(operator)]()
            yield ast.unparse(changed)
        case ast.UnaryOp(op=ast.Not() | ast.Invert() | ast.USub(), operand=operand):
            yield ast.unparse(operand)
        case ast.Constant(value=int() | float() as value) if type(value) is not bool and value not in (0, 1):
            yield repr(value + 1 if isinstance(value, int) else value * 1.1)
        case ast.Name(id=name) if name in constants:
            yield f"{name} * 2"
        case ast.Call():
            yield from _changed_calls(changed)


def _changed_calls(call: ast.Call) -> Iterator[str]:
    field = "attr" if isinstance(call.func, ast.Attribute) else "id"
    name = getattr(call.func, field, None)
    if name in _CALLS:
        setattr(call.func, field, _CALLS[name])
        yield ast.unparse(call)
    elif name in ("above", "at_least") and len(call.args) == 2:
        # The other side of the limit itself: above(a, b) becomes not above(b, a).
        call.args.reverse()
        yield f"{ast.unparse(call)} == False"
    elif name == "abs":
        yield ast.unparse(call.args[0] if call.args else call.func.value)
    elif name == "flag":
        yield "False"  # the finding is never made


def _nodes(function: ast.FunctionDef) -> Iterator[ast.expr]:
    """The expressions of a function's body, but for annotations and what only goes into a text."""
    pending: list[ast.AST] = list(reversed(function.body))
    while pending:
        node = pending.pop()
        if isinstance(node, ast.JoinedStr | ast.arguments | ast.Assert):
            continue
        if isinstance(node, ast.expr):
            yield node
        annotations = (getattr(node, "annotation", None), getattr(node, "returns", None))
        pending += reversed([child for child in ast.iter_child_nodes(node) if child not in annotations])
