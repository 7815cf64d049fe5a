"""A model, which stays as it is when its solver goes on."""
from __future__ import annotations

import re
from typing import Any, Iterator, Mapping

import z3

from datesat_smt import _values
from datesat_smt.z3._script import Script, items
from datesat_smt.z3._terms import DateRef, PeriodRef, Term, as_term, declaration

# How Z3 names a value of a declared sort.
_ELEMENT = re.compile(r"(([^\s()]+)!val!\d+)")


def _numbers(text: str) -> list[int]:
    return [_values.read_integer(sign + digits) for sign, digits in re.findall(r"(-?) ?(\d+)", text)]


def _named_sorts(sort: z3.SortRef, found: dict[str, z3.SortRef]) -> None:
    if isinstance(sort, z3.ArraySortRef):
        _named_sorts(sort.domain(), found)
        _named_sorts(sort.range(), found)
    elif sort.kind() in (z3.Z3_UNINTERPRETED_SORT, z3.Z3_DATATYPE_SORT) and sort.name() not in found:
        found[sort.name()] = sort
        for number in range(sort.num_constructors() if sort.kind() == z3.Z3_DATATYPE_SORT else 0):
            for field in range(sort.constructor(number).arity()):
                _named_sorts(sort.constructor(number).domain(field), found)


def read_value(text: str, term: z3.ExprRef) -> Any:
    """A Python value for a date or a period, and else z3py's, as in its own models."""
    if isinstance(term, DateRef):
        return _values.date_value(*_numbers(text))
    if isinstance(term, PeriodRef):
        return _values.Period(*_numbers(text))
    if z3.is_int(term):
        return z3.IntVal(re.sub(r"[() ]", "", text))
    if z3.is_bool(term):
        return z3.BoolVal(text == "true")
    sorts: dict[str, z3.SortRef] = {}
    _named_sorts(term.sort(), sorts)
    functions = {"value!": z3.Function("value!", term.sort(), z3.BoolSort()),
                 "date.mk": declaration("date.mk", "IIID"), "date.to_days": declaration("date.to_days", "DI"),
                 "date.from_days": declaration("date.from_days", "ID")}
    for element, name in _ELEMENT.findall(text):
        functions[element] = z3.Function(element, sorts[name])
    return z3.parse_smt2_string(f"(assert (value! {text}))", sorts, functions)[0].arg(0)


class Model:
    def __init__(self, script: Script, options: Mapping[str, object]) -> None:
        self._live: Script | None = script
        self._copy: Script | None = None
        self._options = {name: options[name] for name in ("bounds", "undefined", "timeout")
                         if name in options}
        self._declarations = list(script.declarations)
        self._text = script.context.feed("(get-model)", may_take_long=True)
        self._definitions = {items(line)[1]: line for line in items(self._text)
                             if line.startswith("(define")}
        self._functions = [function for function in script.functions.values()
                           if function.kind() == z3.Z3_OP_UNINTERPRETED
                           and items(function.sexpr())[1] in self._definitions]

    def detach(self) -> None:
        """Its solver is about to change."""
        self._live = None

    def _script(self) -> Script:
        """Once it is detached, a context in which its functions are defined as it has them."""
        script = self._live or self._copy
        if script:
            return script
        copy = self._copy = Script(self._options)
        sorts = [command for command in self._declarations
                 if command.startswith(("(declare-sort", "(declare-da"))]
        copy.declarations.update({command: None for command in self._declarations if command not in sorts
                                  and items(command)[1] in self._definitions})
        elements: dict[str, set[str]] = {}
        for element, sort in _ELEMENT.findall(self._text):
            elements.setdefault(sort, set()).add(element)
        universe = [f"(declare-const {name} {sort})" for sort in elements for name in sorted(elements[sort])]
        for command in [*sorts, *universe, *self._definitions.values(), *self._declarations]:
            copy.declare(command)
        distinctions = "".join(f"(assert (distinct {' '.join(names)}))" for names in elements.values())
        copy.context.feed(distinctions + "(check-sat)", may_take_long=True)
        return copy

    def eval(self, term: Term, model_completion: bool = True) -> Any:
        """Every constant has a value, so the second argument is only there for z3py's sake."""
        script, term = self._script(), z3.z3._py2expr(as_term(term))
        pair, = items(script.context.feed(f"(get-value ({script.text(term)}))", may_take_long=True))
        return read_value(items(pair)[-1], term)

    evaluate = eval

    def __getitem__(self, key: z3.ExprRef | z3.FuncDeclRef) -> Any:
        """None if the model lacks it. A function with arguments comes as its define-fun."""
        function = key if isinstance(key, z3.FuncDeclRef) else key.decl()
        if not isinstance(key, z3.FuncDeclRef) and key.num_args():
            return self.eval(key)
        if not any(function.eq(known) for known in self._functions):
            return None
        definition = self._definitions[items(function.sexpr())[1]]
        return definition if function.arity() else read_value(items(definition)[-1], function())

    def decls(self) -> list[z3.FuncDeclRef]:
        return list(self._functions)

    def __iter__(self) -> Iterator[z3.FuncDeclRef]:
        return iter(self._functions)

    def __len__(self) -> int:
        return len(self._functions)

    def sexpr(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"[{', '.join(f'{function} = {self[function]}' for function in sorted(self, key=str))}]"
