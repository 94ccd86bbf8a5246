"""Giving each value the digits with which every step comes out as it is printed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from random import Random

from designcheck.worked.expressions import Node
from designcheck.worked.values import MOST_DIGITS, Value

# Of the last digit. Nearer to a half than these, people round either way, or it takes many
# digits of the inputs to tip the result.
_CLEARLY, _NEARLY_A_TIE = 0.499, 0.45
# Of its largest input, or of 1: what a result that prints as 0 may come to.
_AS_GOOD_AS_ZERO = 5e-4
# More digits than these are a burden, and worth a search for another way.
_EASY_DIGITS = 6
_MOST_REPAIRS, _CHOICES_A_REPAIR = 40, 8


@dataclass(frozen=True, eq=False)
class Arithmetic:
    numbers: Node
    result: Value

    @cached_property
    def inputs(self) -> list[Value]:
        return list(dict.fromkeys(name.value for name in self.numbers.names() if name.value))

    def comes_out(self) -> bool:
        return self._gives_result(lambda value: value.rounded)

    def sharpened(self) -> bool:
        """Adds a digit where it helps most; False if no number of digits would do."""
        result = self.result
        if abs(result.number - result.rounded) > _NEARLY_A_TIE * result.last_place:
            return _add_digit(result)
        if not self._gives_result(lambda value: value.number):
            return False
        exact = self._evaluated(lambda value: value.number)

        def harm(one: Value) -> float:
            return abs(exact - self._evaluated(lambda v: v.rounded if v is one else v.number))

        blunt = [each for each in self.inputs if each.rounded != each.number]
        blunt = [each for each in blunt if each is not result] or blunt
        return bool(blunt) and _add_digit(max(blunt, key=harm))

    def _gives_result(self, number_of: Callable[[Value], float]) -> bool:
        allowed = _CLEARLY * self.result.last_place
        if self.result.number == 0:
            allowed = _AS_GOOD_AS_ZERO * min(1, max(abs(each.number) for each in self.inputs))
        return abs(self._evaluated(number_of) - self.result.rounded) <= allowed

    def _evaluated(self, number_of: Callable[[Value], float]) -> float:
        try:
            return self.numbers.evaluate(number_of)
        except (ArithmeticError, ValueError):
            return inf


def settle(steps: Sequence[Arithmetic]) -> None:
    digits = _Digits(steps)
    digits.add_until_all_come_out()
    digits.drop_the_needless()
    most = max((step.result.digits for step in steps), default=0)
    for cap in range(_EASY_DIGITS, most):
        if digits.capped(cap):
            break


class _Digits:
    def __init__(self, steps: Sequence[Arithmetic]) -> None:
        # From the last step back, since a result needs the digits that later steps ask of it.
        self._steps = steps[::-1]
        self._steps_of: dict[Value, list[Arithmetic]] = {}
        for step in self._steps:
            for value in dict.fromkeys((step.result, *step.inputs)):
                self._steps_of.setdefault(value, []).append(step)
        self._fewest = {value: value.digits for value in self._steps_of}

    def add_until_all_come_out(self) -> None:
        is_settled = False
        while not is_settled:
            is_settled = True
            for step in self._steps:
                while not step.comes_out() and step.sharpened():
                    is_settled = False

    def drop_the_needless(self) -> None:
        while sum(map(self._dropped, self._steps_of)):
            pass

    def capped(self, cap: int) -> bool:
        """Looks for roundings of so many digits that happen to come out, and keeps easier ones.

        A result near a tie asks a digit more of its inputs, and they of theirs. Another rounding
        of one of them usually avoids that.
        """
        before, burden = {value: value.digits for value in self._steps_of}, self._burden()
        for value in before:
            value.digits = min(value.digits, cap + (not value.is_result))
        failing = [step for step in self._steps if not step.comes_out()]
        # Seeded, so that the same inputs give the same page.
        random = Random(0)
        for _ in range(_MOST_REPAIRS):
            if not failing:
                break
            step = random.choice(failing)
            changed = self._repair(step, cap, random)
            others = [each for each in failing if each not in self._steps_of[changed]]
            failing = others + [each for each in self._steps_of[changed] if not each.comes_out()]
        if not failing:
            self.drop_the_needless()
        if failing or self._burden() > burden:
            for value, digits in before.items():
                value.digits = digits
        return not failing

    def _burden(self) -> int:
        return sum((value.digits - fewest) ** 2 for value, fewest in self._fewest.items())

    def _repair(self, step: Arithmetic, cap: int, random: Random) -> Value:
        """Of a few changes to one of the step's values, makes the one that mends most."""
        choices = [
            (value, digits)
            for value in (step.result, *step.inputs)
            for digits in range(self._fewest[value], cap + 1 + (not value.is_result))
            if digits != value.digits and (value.is_result or value.rounded != value.number)
        ]

        def harm(choice: tuple[Value, int]) -> int:
            (value, digits), usual = choice, choice[0].digits
            failures = self._failures(value)
            value.digits = digits
            change = self._failures(value) - failures + (not step.comes_out())
            value.digits = usual
            return change

        tried = random.sample(choices, min(len(choices), _CHOICES_A_REPAIR))
        value, digits = min(tried, key=harm, default=(step.result, step.result.digits))
        value.digits = digits
        return value

    def _dropped(self, value: Value) -> bool:
        most = value.digits
        for digits in range(self._fewest[value], most):
            value.digits = digits
            if not self._failures(value):
                return True
        value.digits = most
        return False

    def _failures(self, value: Value) -> int:
        return sum(not step.comes_out() for step in self._steps_of[value])


def _add_digit(value: Value) -> bool:
    if value.digits >= MOST_DIGITS:
        return False
    value.digits += 1
    return True
