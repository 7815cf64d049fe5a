"""Dates and times for z3py.

Solve them only with this module's Solver: to a plain z3.Solver they are uninterpreted, and its answers
are wrong.
"""
from datesat_smt._library import DateSatError
from datesat_smt.z3._calendar import Calendar
from datesat_smt.z3._extensions import extend_z3py
from datesat_smt.z3._model import Model
from datesat_smt.z3._numbers import Ceil, Floor, Max, Min
from datesat_smt.z3._ranges import CountIn, ExistsIn, ForAllIn, SumIn
from datesat_smt.z3._solver import Listing, Objective, Solver, Verdict, prove
from datesat_smt.z3._terms import (Date, DateRef, Dates, DateSort, FromDays, FromIso, Period, PeriodRef,
                                   PeriodSort, Valid)
from datesat_smt.z3._times import (DateTime, DateTimeRef, DateTimeSort, Duration, DurationRef, DurationSort,
                                   FromHours, FromMicros, FromMillis, FromMinutes, FromNanos, FromSeconds,
                                   Instant, InstantRef, InstantSort, Zone, ZoneRef, ZoneSort)

__all__ = ["Calendar", "Ceil", "CountIn", "Date", "DateRef", "DateSatError", "DateSort", "DateTime",
           "DateTimeRef", "DateTimeSort", "Dates", "Duration", "DurationRef", "DurationSort", "ExistsIn",
           "Floor", "ForAllIn", "FromDays", "FromHours", "FromIso", "FromMicros", "FromMillis", "FromMinutes",
           "FromNanos", "FromSeconds", "Instant", "InstantRef", "InstantSort", "Listing", "Max", "Min",
           "Model", "Objective", "Period", "PeriodRef", "PeriodSort", "Solver", "SumIn", "Valid", "Verdict",
           "Zone", "ZoneRef", "ZoneSort", "prove"]

extend_z3py()
