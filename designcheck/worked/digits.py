"""Giving each value the digits with which every step comes out as it is printed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from designcheck.worked.expressions import Node
from designcheck.worked.values import Value

# Of the last digit. Nearer to a half than these, people round either way, or it takes many
# digits of the inputs to tip the result.
_CLEARLY, _NEARLY_A_TIE = 0.499, 0.45
_NEGLIGIBLE = 1e-4
# Of its largest input, or of 1: what a result that prints as 0 may come to.
_AS_GOOD_AS_ZERO = 5e-4
# A result's digits ask as many or more of the steps before it, so they must end somewhere.
_MOST_OF_A_RESULT, _MOST_DIGITS = 6, 15


@dataclass(frozen=True, eq=False)
class Arithmetic:
    numbers: Node
    result: Value

    @cached_property
    def inputs(self) -> list[Value]:
        return list(dict.fromkeys(name.value for name in self.numbers.names() if name.value))

    def comes_out(self) -> bool:
        return self._gives_result(lambda value: value.rounded)

    def sharpened(self, most_of_a_result: int) -> bool:
        """Adds a digit where it helps most; False if none would."""
        result = self.result
        off = abs(result.number - result.rounded) / result.last_place
        if off > (_NEARLY_A_TIE if result.digits < _MOST_OF_A_RESULT else _CLEARLY):
            return _add_digit(result, _MOST_DIGITS)
        if not self._gives_result(lambda value: value.number):
            return False
        exact = self._evaluated(lambda value: value.number)

        def harm(one: Value) -> float:
            return abs(exact - self._evaluated(lambda v: v.rounded if v is one else v.number))

        worst = max((each for each in self.inputs if each is not result), key=harm, default=result)
        # What is left is the rounding of the result itself, in a step that it is put back into.
        if harm(worst) < _NEGLIGIBLE * self._allowed:
            return _add_digit(result, _MOST_DIGITS)
        return _add_digit(worst, most_of_a_result if worst.is_result else _MOST_DIGITS)

    def with_own_inputs(self) -> "Arithmetic":
        """With copies of earlier results, whose digits are then this step's alone."""
        own = {v: replace(v) for v in self.inputs if v.is_result and v is not self.result}

        def copied(node: Node) -> Node:
            value = node.value and own.get(node.value, node.value)
            return replace(node, parts=tuple(map(copied, node.parts)), value=value)

        return Arithmetic(copied(self.numbers), self.result)

    def _gives_result(self, number_of: Callable[[Value], float]) -> bool:
        return abs(self._evaluated(number_of) - self.result.rounded) <= self._allowed

    @property
    def _allowed(self) -> float:
        if self.result.number == 0:
            return _AS_GOOD_AS_ZERO * min(1, max(abs(each.number) for each in self.inputs))
        return _CLEARLY * self.result.last_place

    def _evaluated(self, number_of: Callable[[Value], float]) -> float:
        try:
            return self.numbers.evaluate(number_of)
        except (ArithmeticError, ValueError):
            return inf


def settled(steps: Sequence[Arithmetic]) -> list[Arithmetic]:
    """A value prints alike in every step, but for the few that need more of it than was shown."""
    fewest = {value: value.digits for step in steps for value in (step.result, *step.inputs)}
    found, shared = list(steps), set(steps)
    is_settled = False
    while not is_settled:
        is_settled = True
        # From the last step back, since a result needs the digits that later steps ask of it.
        for place, step in reversed(list(enumerate(found))):
            most = _MOST_OF_A_RESULT if step in shared else _MOST_DIGITS
            while not step.comes_out() and step.sharpened(most):
                is_settled = False
            if step in shared and not step.comes_out():
                fewest |= {value: value.digits for value in step.inputs}
                found[place], is_settled = step.with_own_inputs(), False
    _drop_the_needless(found, fewest)
    return found


def _drop_the_needless(steps: Sequence[Arithmetic], fewest: dict[Value, int]) -> None:
    """A digit that was added early may not be needed in the end."""
    steps_of: dict[Value, list[Arithmetic]] = {}
    for step in reversed(steps):
        for value in dict.fromkeys((step.result, *step.inputs)):
            steps_of.setdefault(value, []).append(step)

    def dropped(value: Value) -> bool:
        most = value.digits
        for digits in range(fewest.get(value, most), most):
            value.digits = digits
            if all(step.comes_out() for step in steps_of[value]):
                return True
        value.digits = most
        return False

    while sum(map(dropped, steps_of)):
        pass


def _add_digit(value: Value, most: int) -> bool:
    if value.digits >= most:
        return False
    value.digits += 1
    return True
