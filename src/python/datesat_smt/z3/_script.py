"""A context of libdatesat, and the symbols that have been declared to it.

A symbol is known by its address in Z3, never by its name, and each entry keeps its symbol alive.
"""
from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Callable, Iterator, Mapping, Sequence

import z3

from datesat_smt._library import Context, DateSatError
from datesat_smt.z3._builtins import builtin_function, builtin_sort, domain, inner_sorts, literal
from datesat_smt.z3._capture import refuse_capture
from datesat_smt.z3._definitions import (CALENDAR_ACTIONS, DEFINITIONS, Definition, callees, definition_of,
                                         is_defined)
from datesat_smt.z3._names import Names, name_of
from datesat_smt.z3._printer import applications, parameter_name, term_text
from datesat_smt.z3._syntax import WORD, listed
from datesat_smt.z3._terms import THEORY_SORTS, is_of_theory


@dataclass(frozen=True)
class Declaration:
    command: str
    name: str = ""  # if it is of a function that a model gives a value
    is_of_sorts: bool = False


def in_main_context(ast: z3.AstRef) -> z3.AstRef:
    return ast if ast.ctx is z3.main_ctx() else ast.translate(z3.main_ctx())


def _groups(start: z3.AstRef, needs: Callable[[z3.AstRef], Sequence[z3.AstRef]]) -> list[list[z3.AstRef]]:
    """All that it leads to, in groups that need each other, each after the groups that it needs."""
    asts, edges, waiting = {}, {}, [start]
    while waiting:
        ast = waiting.pop()
        if ast.ast.value not in asts:
            needed = needs(ast)
            asts[ast.ast.value], edges[ast.ast.value] = ast, {other.ast.value for other in needed}
            waiting += needed
    groups: dict[frozenset[int], list[z3.AstRef]] = {}
    for address, ast in asts.items():
        reached, edge = set(), {address}
        while edge:
            reached |= edge
            edge = {following for last in edge for following in edges[last]} - reached
        groups.setdefault(frozenset(reached), []).append(ast)
    return [groups[reached] for reached in sorted(groups, key=len)]


def _constructors(sort: z3.SortRef) -> Iterator[tuple[z3.FuncDeclRef, list[z3.FuncDeclRef]]]:
    """Each with its fields."""
    for i in range(sort.num_constructors()):
        yield sort.constructor(i), [sort.accessor(i, j) for j in range(sort.constructor(i).arity())]


def _datatypes_in(sort: z3.SortRef) -> list[z3.SortRef]:
    if sort.kind() == z3.Z3_DATATYPE_SORT:
        return [sort]
    return [datatype for inner in inner_sorts(sort) for datatype in _datatypes_in(inner)]


def _is_declared_by_user(function: z3.FuncDeclRef) -> bool:
    """An older Z3 calls the operators of its newest theories uninterpreted too."""
    if function.kind() != z3.Z3_OP_UNINTERPRETED:
        return False
    context, sorts = function.ctx_ref(), domain(function)
    twin = z3.Z3_mk_func_decl(context, z3.Z3_get_decl_name(context, function.ast), len(sorts),
                              (z3.Sort * len(sorts))(*(sort.ast for sort in sorts)), function.range().ast)
    is_fresh = re.search(r"(^|!)\d+$", name_of(function))
    return bool(twin.value == function.ast.value or is_fresh)


class Script:
    def __init__(self, options: Mapping[str, object]) -> None:
        self.context = Context()
        self.context.set_options({**options, "lang": "smt2"})
        self.context.feed("(set-option :global-declarations true)")
        self.declarations: list[Declaration] = []
        self.symbols: dict[str, z3.FuncDeclRef | z3.SortRef] = {}  # those that were named here
        self._names = Names()
        self._texts: dict[int, tuple[z3.AstRef, str]] = {
            address: (sort, name) for address, (sort, name, _) in THEORY_SORTS.items()}
        self._definitions: dict[int, Definition] = {}
        self._constants: dict[int, list[z3.FuncDeclRef]] = {}  # which each defined function is passed first
        self._misprints: dict[str, str] = {}  # each string that has a \u in it, by how an older Z3 prints it

    def fork(self, options: Mapping[str, object]) -> Script:
        """It has the same names for the same symbols. The caller tells its context what they are."""
        other = Script(options)
        other.symbols, other._names = dict(self.symbols), self._names.copy()
        other._texts, other._definitions = dict(self._texts), dict(self._definitions)
        other._constants, other._misprints = dict(self._constants), dict(self._misprints)
        return other

    def declare(self, declaration: Declaration) -> None:
        self.context.feed(declaration.command)
        self.declarations.append(declaration)

    def ask(self, question: str) -> str:
        """About the model."""
        reply = self.context.feed(question, may_take_long=True)
        if not self._misprints:
            return reply
        return WORD.sub(lambda word: self._misprints.get(word[0], word[0]), reply)

    def adopt(self, symbol: z3.FuncDeclRef | z3.SortRef, name: str) -> str:
        self._texts[symbol.ast.value] = symbol, name
        self.symbols[name] = symbol
        return name

    def text(self, term: z3.ExprRef) -> str:
        """Declares what it needs."""
        term = in_main_context(term)
        for address, used in self._definitions.items():
            if DEFINITIONS[address] is not used and any(map(is_defined, applications(term))):
                raise DateSatError(f"'{used.function.name()}' was defined again after this Solver used it")
        refuse_capture(term)
        return term_text(term, self)

    def head(self, term: z3.Ast) -> str:
        main = z3.main_ctx()
        declared = z3.Z3_get_app_decl(main.ref(), term)
        if declared.value in self._texts and not self._constants.get(declared.value):
            return self._texts[declared.value][1]
        function = z3.FuncDeclRef(declared, main)
        has_arguments = z3.Z3_get_app_num_args(main.ref(), term)
        text = None if has_arguments else literal(z3.z3._to_expr_ref(term, main), function.kind())
        if not text:
            words = [self.function(function), *map(self.function, self._constants.get(declared.value, ()))]
            return " ".join(words) if has_arguments or len(words) == 1 else listed(*words)
        if "\\u{5c}u" in text:
            self._misprints[text.replace("\\u{5c}", "\\").replace("\\u{22}", '""')] = text
        return text

    def sort(self, sort: z3.SortRef) -> str:
        if sort.ast.value not in self._texts:
            if sort.kind() == z3.Z3_DATATYPE_SORT:
                for group in _groups(sort, self._undeclared_fields):
                    self._declare_named(group, self._datatypes)
            elif sort.kind() == z3.Z3_UNINTERPRETED_SORT:
                self._declare_named([sort], self._declared_sort)
            else:
                self._texts[sort.ast.value] = sort, builtin_sort(sort, self.sort)
        return self._texts[sort.ast.value][1]

    def function(self, function: z3.FuncDeclRef) -> str:
        if function.ast.value not in self._texts:
            for sort in (*domain(function), function.range()):
                self.sort(sort)
        if function.ast.value not in self._texts:
            self._introduce(function)
        return self._texts[function.ast.value][1]

    def _introduce(self, function: z3.FuncDeclRef) -> None:
        address = function.ast.value
        if address in CALENDAR_ACTIONS:
            _, action, calendar = CALENDAR_ACTIONS[address]
            self._texts[address] = function, f"(_ {action} {self.function(calendar)})"
        elif is_defined(function):
            for group in _groups(function, self._undefined_callees):
                self._declare_named(group, self._defined_functions)
                self._definitions.update({member.ast.value: definition_of(member) for member in group})
        elif is_of_theory(function):
            self._texts[address] = function, function.name()
        elif _is_declared_by_user(function):
            self._declare_named([function], self._declared_function)
        elif function.kind() in (z3.Z3_OP_DT_CONSTRUCTOR, z3.Z3_OP_DT_ACCESSOR):
            raise DateSatError(f"'{function.name()}' belongs to another datatype of the same name, and Z3 "
                               "takes the two for one; give each a name of its own")
        else:
            self._texts[address] = function, builtin_function(function, self.sort, self.function)

    def _undeclared_fields(self, sort: z3.SortRef) -> list[z3.SortRef]:
        return [datatype for _, fields in _constructors(sort) for field in fields
                for datatype in _datatypes_in(field.range()) if datatype.ast.value not in self._texts]

    def _undefined_callees(self, function: z3.FuncDeclRef) -> list[z3.FuncDeclRef]:
        return [callee for callee in callees(function) if callee.ast.value not in self._texts]

    def _declare_named(self, group: list[z3.AstRef], write: Callable[..., Declaration]) -> None:
        """The members get their names first, since they may mention each other, and lose them if it fails."""
        members = [member for sort in group if isinstance(sort, z3.DatatypeSortRef)
                   for constructor, fields in _constructors(sort) for member in (constructor, *fields)]
        names = [self.adopt(symbol, self._names.new(symbol)) for symbol in (*group, *members)]
        try:
            self.declare(write(*group))
        except BaseException:
            for name in names:
                del self.symbols[name]
            # The texts of other sorts and operators may have the lost names in them.
            lasting = {*THEORY_SORTS, *(symbol.ast.value for symbol in self.symbols.values())}
            self._texts = {address: self._texts[address] for address in lasting}
            raise

    def _declared_sort(self, sort: z3.SortRef) -> Declaration:
        return Declaration(f"(declare-sort {self.sort(sort)} 0)", is_of_sorts=True)

    def _datatypes(self, *sorts: z3.SortRef) -> Declaration:
        def constructor_text(constructor: z3.FuncDeclRef, fields: list[z3.FuncDeclRef]) -> str:
            return listed(self.function(constructor),
                          *(listed(self.function(field), self.sort(field.range())) for field in fields))

        headings = listed(*(listed(self.sort(sort), 0) for sort in sorts))
        bodies = listed(*(listed(*(constructor_text(*each) for each in _constructors(sort)))
                          for sort in sorts))
        return Declaration(f"(declare-datatypes {headings} {bodies})", is_of_sorts=True)

    def _declared_function(self, function: z3.FuncDeclRef) -> Declaration:
        name, sorts = self.function(function), listed(*map(self.sort, domain(function)))
        return Declaration(f"(declare-fun {name} {sorts} {self.sort(function.range())})", name)

    def _free_constants(self, group: Sequence[z3.FuncDeclRef]) -> list[z3.FuncDeclRef]:
        """They become parameters, since Z3 may solve for a constant and leave it free in a recursive body."""
        found: dict[int, z3.FuncDeclRef] = {}
        for definition in map(definition_of, group):
            bound = {parameter.decl().ast.value for parameter in definition.parameters}
            for used in () if definition.is_calendar else applications(definition.body):
                if used.ast.value in self._definitions:
                    found.update({each.ast.value: each for each in self._constants[used.ast.value]})
                elif not (used.arity() or used.ast.value in bound or is_defined(used)) and (
                        _is_declared_by_user(used)):
                    found[used.ast.value] = used
        return list(found.values())

    def _defined_functions(self, *functions: z3.FuncDeclRef) -> Declaration:
        """One that does not recurse means to libdatesat what a define-fun means."""
        headings, bodies, constants = [], [], self._free_constants(functions)
        self._constants.update({function.ast.value: constants for function in functions})
        for function in functions:
            named = [*((self.function(constant), constant.range()) for constant in constants),
                     *((parameter_name(i), sort) for i, sort in enumerate(domain(function)))]
            parameters = (listed(name, self.sort(sort)) for name, sort in named)
            headings.append(listed(self.function(function), listed(*parameters), self.sort(function.range())))
            definition = definition_of(function)
            bodies.append(term_text(definition.body, self, definition.parameters))
        return Declaration(f"(define-funs-rec {listed(*headings)} {listed(*bodies)})")
