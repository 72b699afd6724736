"""Mutants of the code: one change in one function that can move a figure or a verdict. Texts are left alone."""

import ast
import copy
import gc
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType

_OPERATORS = {
    **{ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq},
    **{ast.In: ast.NotIn, ast.NotIn: ast.In, ast.And: ast.Or, ast.Or: ast.And},
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult},
    **{ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd},
}
_CALLS = {"max": "min", "min": "max", "any": "all", "all": "any", "idxmax": "idxmin", "idxmin": "idxmax"}
_Function = ast.FunctionDef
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
        function = next(each for each in _functions(tree) if _first_line(each) == self.lines.start)
        target = list(_nodes(function))[self.node]
        changed = ast.copy_location(ast.parse(self.after, mode="eval").body, target)

        class Replace(ast.NodeTransformer):
            def visit(self, node: ast.AST) -> ast.AST:
                return changed if node is target else self.generic_visit(node)

        filename = str(self.path.resolve())
        module = compile(ast.fix_missing_locations(Replace().visit(tree)), filename, "exec")
        place = (function.name, self.lines.start)
        new = next(code for code in _code_objects(module) if (code.co_name, code.co_firstlineno) == place)
        for each in loaded_functions()[filename, *place]:
            each.__code__ = new


@cache
def loaded_functions() -> dict[tuple[str, str, int], list[FunctionType]]:
    """The functions of this process by file, name and first line. Call it before forking: the search is slow."""
    found = defaultdict(list)
    for each in gc.get_objects():
        if type(each) is FunctionType:
            found[each.__code__.co_filename, each.__code__.co_name, each.__code__.co_firstlineno].append(each)
    return dict(found)


def code_mutants(path: Path) -> Iterator[CodeMutant]:
    """Every mutant of the functions and methods of one file."""
    tree, seen = ast.parse(path.read_text(encoding="utf-8")), Counter()
    constants = _numeric_constants(tree)
    for function in _functions(tree):
        lines = range(_first_line(function), function.end_lineno + 1)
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


def _functions(tree: ast.Module) -> Iterator[_Function]:
    for node in tree.body:
        members = node.body if isinstance(node, ast.ClassDef) else [node]
        yield from (member for member in members if isinstance(member, _Function))


def _nodes(function: _Function) -> Iterator[ast.expr]:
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


def _first_line(function: _Function) -> int:
    return min(node.lineno for node in (function, *function.decorator_list))


def _code_objects(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_objects(constant)
