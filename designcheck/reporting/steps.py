"""A worksheet as the templates receive it."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

from markupsafe import Markup

from designcheck.equation import Equation
from designcheck.reporting import typeset
from designcheck.worked.sheet import Step, Worksheet
from designcheck.worked.values import Value

# In digits, of the columns that style.css sets.
_ROOM_FOR_FORMULA, _ROOM_FOR_NUMBERS = 25, 37
_PSI = "lb/(ft·s²) per psi"


@dataclass(frozen=True, slots=True)
class StepRow:
    title: str
    # In the method.
    equation: int
    given: Markup
    formula: Markup
    numbers: Markup
    # Whether the formula and the numbers need one wide column between them.
    is_long: bool
    result: Markup
    unit: str
    note: str


@dataclass(frozen=True, slots=True)
class WorkedView:
    heading: str
    remarks: tuple[str, ...]
    constants: list[Markup]
    parts: list[tuple[str, list[StepRow]]]


def worked_view(sheet: Worksheet, numbers: Mapping[Equation, int]) -> WorkedView:
    parts = [
        (part, [_row(step, numbers[step.equation]) for step in steps])
        for part, steps in groupby(sheet.steps, key=lambda step: step.part)
    ]
    return WorkedView(sheet.heading, sheet.remarks, list(map(_constant, sheet.constants)), parts)


def _row(step: Step, equation: int) -> StepRow:
    name, formula = typeset.symbol(step.symbol), typeset.formula(step.formula)
    numbers = typeset.formula(step.arithmetic.numbers, with_numbers=True)
    result, note = step.arithmetic.result, step.note
    if not step.arithmetic.comes_out():
        note = "these numbers give it only roughly"
    return StepRow(
        title=step.title,
        equation=equation,
        given=Markup("; ").join(_given(symbol, value) for symbol, value in step.given.items()),
        formula=name.markup + " = " + formula.markup,
        numbers=numbers.markup,
        is_long=name.width + formula.width > _ROOM_FOR_FORMULA or numbers.width > _ROOM_FOR_NUMBERS,
        result=typeset.number(result).markup,
        unit=result.unit.symbol,
        note=note,
    )


def _given(symbol: str, value: Value) -> Markup:
    equals = "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
    stated = typeset.symbol(symbol).markup + equals + typeset.quantity(value).markup
    return stated + f" ({value.note})" if value.note else stated


def _constant(value: Value) -> Markup:
    if value.unit.symbol.startswith("%"):
        return typeset.number(value).markup + " for per cent"
    origin = " (144 in²/ft² × 32.174 lb·ft/(lbf·s²))" if value.unit.symbol == _PSI else ""
    return typeset.quantity(value).markup + origin
