"""z3py's terms as SMT-LIB for one context, each after the declarations that it needs."""
from __future__ import annotations

import re
from typing import Iterator, Mapping

import z3

from datesat_smt._library import Context
from datesat_smt.z3._calendar import DEFINITIONS, PARAMETER

_WORD = re.compile(r'"[^"]*"|\|[^|]*\||;[^\n]*|[()]|[^\s()";|]+')
_MOST_REMEMBERED = 100_000


def parts(text: str) -> Iterator[str]:
    """The text of each expression in a sequence."""
    depth = start = 0
    for word in _WORD.finditer(text):
        start = start if depth else word.start()
        depth += (word[0] == "(") - (word[0] == ")")
        if not depth and word[0][0] != ";":
            yield text[start:word.end()]


def items(text: str) -> list[str]:
    """Those of one list."""
    return list(parts(text.strip()[1:-1]))


class Script:
    def __init__(self, options: Mapping[str, object]) -> None:
        self.context = Context()
        self.context.set_options({**options, "bind": True, "lang": "smt2"})
        self.context.feed("(set-option :global-declarations true)")
        self.declarations: dict[str, None] = {}  # in their order
        self.functions: dict[int, z3.FuncDeclRef] = {}
        self._terms: dict[int, z3.ExprRef] = {}  # which keep their parts alive, and so the addresses apart
        self._met: set[int] = set()

    def text(self, term: z3.ExprRef) -> str:
        if len(self._met) > _MOST_REMEMBERED:
            self._met.clear()
            self._terms.clear()
        self._terms[term.as_ast().value] = term
        try:
            self._declare_for(term)
        except BaseException:
            self._met.clear()
            raise
        return str(term.sexpr())

    def declare(self, command: str) -> None:
        if command not in self.declarations:
            self.context.feed(command)
            self.declarations[command] = None

    def _declare_for(self, term: z3.ExprRef) -> None:
        """Z3 prints the declarations, which takes long, so it is asked only when a function is new."""
        found, has_binder = self._new_functions(term)
        for name in map(str, found.values()):
            if name in DEFINITIONS:
                self.text(DEFINITIONS[name][0])
                self.declare(DEFINITIONS[name][1])
        if found or has_binder:
            printer = z3.SimpleSolver(ctx=term.ctx)
            printer.add(z3.Function("term!", term.sort(), z3.BoolSort(term.ctx))(term))
            for command in parts(printer.sexpr()):
                kind, name = re.split(r"\s+", command, maxsplit=2)[:2]
                if kind.startswith("(de") and name not in ("term!", str(PARAMETER), *DEFINITIONS):
                    self.declare(command)
        self.functions.update(found)

    def _new_functions(self, term: z3.ExprRef) -> tuple[dict[int, z3.FuncDeclRef], bool]:
        """On the C interface, which is several times as fast as z3py's objects."""
        context, waiting = term.ctx_ref(), [term.as_ast()]
        found: dict[int, z3.FuncDeclRef] = {}
        has_binder = False
        while waiting:
            ast = waiting.pop()
            if ast.value in self._met:
                continue
            self._met.add(ast.value)
            kind = z3.Z3_get_ast_kind(context, ast)
            if kind == z3.Z3_QUANTIFIER_AST:
                has_binder = True
                waiting.append(z3.Z3_get_quantifier_body(context, ast))
            elif kind == z3.Z3_APP_AST:
                declared = z3.Z3_get_app_decl(context, ast)
                if declared.value not in self.functions and declared.value not in found:
                    found[declared.value] = z3.FuncDeclRef(declared, term.ctx)
                waiting += (z3.Z3_get_app_arg(context, ast, i)
                            for i in range(z3.Z3_get_app_num_args(context, ast)))
        return found, has_binder
