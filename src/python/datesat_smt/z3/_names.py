"""A name in SMT-LIB for each of z3py's symbols, whose own names may be anything, and may repeat."""
from __future__ import annotations

import re

import z3

from datesat_smt.z3._syntax import symbol

# What libdatesat, or a solver behind it, would take for something else or would rename.
_RESERVED = frozenset("""
    _ as let exists forall match par lambda choice is update-field assert echo exit pop push reset
    BINARY DECIMAL HEXADECIMAL NUMERAL STRING -> true false not and or xor => implies iff = distinct ite if
    if_then_else equals equiv && + - * / ^ < <= > >= div mod rem div0 mod0 rem0 /0 ^0 abs divisible to_real
    to_int is_int exp sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh sqrt pi euler root-obj
    select store const map default union intersection setminus complement subset card as-array array-ext
    concat extract repeat zero_extend sign_extend rotate_left rotate_right ext_rotate_left ext_rotate_right
    int2bv nat2bv int_to_bv ubv_to_int sbv_to_int bit0 bit1 bit2bool mkbv carry xor3
    at-most at-least pble pbge pbeq linear-order partial-order piecewise-linear-order tree-order
    transitive-closure fp to_fp to_fp_unsigned to_ieee_bv NaN oo +oo -oo +zero -zero epsilon
    RNE RNA RTP RTN RTZ char Date Period Bool bool Int Real String RegLan RegEx Array BitVec FloatingPoint
    RoundingMode Float16 Float32 Float64 Float128 Seq Set List Unicode Char Proof StringSequence
    Bag Tuple Relation Table FiniteField FiniteSet UnitTuple Nullable witness update include simplify
    /_total div_total mod_total iand piand csc sec cot arcsin arccos arctan arccsc arcsec arccot eqrange
    case-def recfun-num-rounds bag tuple sep pto wand
    """.split())
_RESERVED_FOR_SORTS = frozenset(("Instant", "DateTime", "Duration", "Zone"))
_RESERVED_START = re.compile(
    r"(date|period|instant|datetime|duration|zone)\."
    r"|(str|seq|re|fp|char|int|real|set|bag|tuple|rel|table|ff|nullable|sep)\."
    r"|(declare|define|check|get|set|reset|is)-|bv|to_fp|ext_rotate_|round[NT]|-\d")
# The printer's own names start with ?, Z3's have a !, and a ~ marks a name that was changed here. In its
# models Z3 leaves out the bars around a ', and those around the name of a sort.
_UNFIT_FOR_FUNCTION = re.compile(r"""[|\\"'!~\x00-\x1f\x7f]|^[?@.]""")
_UNFIT_FOR_SORT = re.compile(r"[^\w.-]|^[\d.]", re.ASCII)


def name_of(declared: z3.FuncDeclRef | z3.SortRef) -> str:
    try:
        return str(declared.name())
    except UnicodeError:
        return ""


class Names:
    """Gives a symbol its own name where that is free and means nothing else, so that dumps can be read."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def new(self, declared: z3.FuncDeclRef | z3.SortRef) -> str:
        name = name_of(declared)
        is_sort = isinstance(declared, z3.SortRef)
        fit = (_UNFIT_FOR_SORT if is_sort else _UNFIT_FOR_FUNCTION).sub("_", name)
        fit = f"_{fit}" if _RESERVED_START.match(fit) else fit
        is_reserved = name in _RESERVED or (is_sort and name in _RESERVED_FOR_SORTS)
        if not name or name != fit or is_reserved or name in self._taken:
            name = f"{fit}~{len(self._taken)}"
        self._taken.add(name)
        return symbol(name)

    def copy(self) -> Names:
        other = Names()
        other._taken = set(self._taken)
        return other
