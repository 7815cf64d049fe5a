"""The values in libdatesat's replies, as Python's and z3py's."""
from __future__ import annotations

import re
from typing import Any, Mapping

import z3

from datesat_smt import _time_values, _values
from datesat_smt._library import DateSatError
from datesat_smt.z3._script import Script
from datesat_smt.z3._syntax import items, listed, string_literal, symbol, unquoted, words
from datesat_smt.z3._terms import THEORY_SORTS, DateSort, PeriodSort, declaration

# How Z3 names a value of a declared sort.
_ELEMENT = re.compile(r"(.+)!val!\d+", re.DOTALL)
_DATE_FUNCTIONS = {"date.mk": "IIID", "date.to_days": "DI", "date.from_days": "ID", "instant.iso": "SN",
                   "datetime.iso": "SW", "duration.iso": "SU", "zone.named": "SZ"}


def _numbers(text: str) -> list[int]:
    return [_time_values.read_integer(sign + digits) for sign, digits in re.findall(r"(-?) ?(\d+)", text)]


def elements_in(text: str, script: Script) -> dict[str, z3.FuncDeclRef]:
    """The values of declared sorts, by their names there."""
    found = {}
    for word in dict.fromkeys(words(text) if "!val!" in text else ()):
        element = _ELEMENT.fullmatch(unquoted(word)) if word[0] != '"' else None
        if element and symbol(element[1]) in script.symbols:
            found[word] = z3.Function(element[0], script.symbols[symbol(element[1])])
    return found


def exact_value(value: str, term: str, script: Script) -> str:
    """Of a string. An older Z3 prints a backslash as it is, so what looks like an escape may not be one."""
    if "\\u" not in value:
        return value

    def numbers(*questions: str) -> list[int]:
        return [int(items(pair)[-1]) for pair in items(script.ask(f"(get-value {listed(*questions)})"))]

    length, = numbers(f"(str.len {term})")
    return string_literal(numbers(*(f"(str.to_code (str.at {term} {i}))" for i in range(length))))


def _without_helpers(text: str, definitions: Mapping[str, list[str]]) -> list[str]:
    """Its words, with a lambda for each array that the model gives as a function. An irrational number is
    one word, since the x of its polynomial is no symbol."""
    done: list[str] = []
    waiting = list(reversed(words(text)))
    while waiting:
        done.append(waiting.pop())
        if done[-5:-2] == ["(", "_", "as-array"] and done[-2] in definitions:
            _, _, parameters, _, body = definitions[done[-2]]
            del done[-5:]
            waiting += reversed(words(f"(lambda {parameters} {body})"))
        elif done[-1] == "root-obj":
            while done[-1].count("(") >= done[-1].count(")"):
                done[-1] += f" {waiting.pop()}"
    return done


def _parsed(text: str, sort: z3.SortRef, script: Script, definitions: Mapping[str, list[str]]) -> z3.ExprRef:
    value = _without_helpers(text, definitions)
    known = {word: script.symbols[word] for word in value if word in script.symbols}
    known.update(elements_in(" ".join(value), script))
    known.update({name: declaration(name, signature) for name, signature in _DATE_FUNCTIONS.items()})
    known["?value"] = z3.Function("?value", sort, z3.BoolSort())
    # Of the script's symbols that are named like a sort of times, only a constructor can be in a value.
    known.update({name: each for each, name, _ in THEORY_SORTS.values()
                  if name not in known or known[name].kind() != z3.Z3_OP_DT_CONSTRUCTOR})
    # z3py takes only ASCII names, and may know a constructor by its own name too.
    aliases = {word: f"?known{number}" for number, word in enumerate(known)}
    sorts = {aliases[word]: each for word, each in known.items() if isinstance(each, z3.SortRef)}
    functions = {aliases[word]: each for word, each in known.items() if isinstance(each, z3.FuncDeclRef)}
    written = " ".join(aliases.get(word, word) for word in ("(assert (", "?value", *value, "))"))
    try:
        return z3.parse_smt2_string(written, sorts, functions)[0].arg(0)
    except z3.Z3Exception as error:
        raise DateSatError(f"z3py cannot read the value {text:.200}") from error


def read_value(text: str, sort: z3.SortRef, script: Script, definitions: Mapping[str, list[str]]) -> Any:
    """A Python value for a sort of the theory, and else z3py's, as in its own models."""
    if sort.eq(DateSort()):
        return _values.date_value(*_numbers(text))
    if sort.eq(PeriodSort()):
        return _values.Period(*_numbers(text))
    if sort.ast.value in THEORY_SORTS:
        return _values.read_value(text.split('"')[1])
    if sort.kind() == z3.Z3_INT_SORT and re.fullmatch(r"\d+|\(- \d+\)", text):
        return z3.IntVal(re.sub(r"[() ]", "", text))
    if text in ("true", "false"):
        return z3.BoolVal(text == "true")
    # The parser leaves 1/3 a division and a float three bit-vectors.
    return z3.simplify(_parsed(text, sort, script, definitions))
