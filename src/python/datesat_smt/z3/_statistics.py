"""A solver's counts and times, with the methods of z3py's Statistics."""
from __future__ import annotations

import re
from typing import Union

import z3

from datesat_smt.z3._syntax import items, listed

Figure = Union[int, float, str]
# These count what was in the text that asked for the check, which says nothing of the problem.
_OF_THE_TEXT = (":commands", ":assertions", ":checks", ":parse-seconds")


def _figure(text: str) -> Figure:
    if re.fullmatch(r"\d+\.\d+", text):
        return float(text)
    return int(text) if text.isdigit() else text.strip('()"')


class Statistics:
    def __init__(self, text: str) -> None:
        found = items(text)
        self._pairs = [(key[1:].replace("-", " "), _figure(value))
                       for key, value in zip(found[::2], found[1::2]) if key not in _OF_THE_TEXT]

    def __repr__(self) -> str:
        return listed("\n ".join(f":{key.replace(' ', '-')} {value}" for key, value in self._pairs))

    def __len__(self) -> int:
        return len(self._pairs)

    def __getitem__(self, position: int) -> tuple[str, Figure]:
        return self._pairs[position]

    def keys(self) -> list[str]:
        return [key for key, _ in self._pairs]

    def get_key_value(self, key: str) -> Figure:
        if key not in self.keys():
            raise z3.Z3Exception(f"unknown key {key!r}; there are {self.keys()}")
        return dict(self._pairs)[key]

    def __getattr__(self, name: str) -> Figure:
        if name.startswith("_") or name.replace("_", " ") not in self.keys():
            raise AttributeError(name)
        return self.get_key_value(name.replace("_", " "))
