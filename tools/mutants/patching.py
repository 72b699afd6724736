"""Gives the functions of this process new code, wherever they have been imported to."""

import ast
import gc
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType


def replace_functions(path: Path, tree: ast.Module, functions: Iterable[ast.FunctionDef]) -> None:
    """Give these functions of `path` the code that they have in `tree`."""
    filename = str(path.resolve())
    module = compile(ast.fix_missing_locations(tree), filename, "exec")
    for function in functions:
        place = (function.name, first_line_of(function))
        new = next(code for code in _code_objects(module) if (code.co_name, code.co_firstlineno) == place)
        for each in loaded_functions()[filename, *place]:
            each.__code__ = new
    forget_results(lambda module: module == module_name(path))


def module_name(path: Path) -> str:
    """The name by which a file of the project is imported."""
    return ".".join(path.with_suffix("").parts).removesuffix(".__init__")


@cache
def loaded_functions() -> dict[tuple[str, str, int], list[FunctionType]]:
    """The functions of this process by file, name and first line. Call it before forking: the search is slow."""
    found = defaultdict(list)
    for each in gc.get_objects():
        if type(each) is FunctionType:
            found[each.__code__.co_filename, each.__code__.co_name, each.__code__.co_firstlineno].append(each)
    return found


def forget_results(is_stale: Callable[[str], bool]) -> None:
    """Empty the caches of the product's modules whose names pass `is_stale`. A cached result would hide a mutant."""
    for name, module in list(sys.modules.items()):
        if name.startswith("rfreport.") and is_stale(name):
            for each in vars(module).values():
                if hasattr(each, "cache_clear") and each.__module__ == name:
                    each.cache_clear()


def functions_of(tree: ast.Module) -> Iterator[ast.FunctionDef]:
    """The functions of a module, and the methods of its classes."""
    for node in tree.body:
        members = node.body if isinstance(node, ast.ClassDef) else [node]
        yield from (member for member in members if isinstance(member, ast.FunctionDef))


def first_line_of(function: ast.FunctionDef) -> int:
    """Python counts a function from its first decorator."""
    return min(node.lineno for node in (function, *function.decorator_list))


def _code_objects(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_objects(constant)
