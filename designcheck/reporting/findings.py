"""Missed checks in words: by how much each misses, and what size would mend it."""

from collections.abc import Iterator
from dataclasses import dataclass

from designcheck.checks.remedies import Remedy, remedy_for
from designcheck.checks.results import Check, RunResult
from designcheck.criteria.standing import AUTO_SIZE
from designcheck.names import listing
from designcheck.output.figures import NOTHING, against_limit, figures_of
from designcheck.reporting.tables.labels import size_name
from designcheck.units.display import Display, Measure, figure

# A share of one of these would depend on where the pressure is counted from.
_POINTS = (Measure.GAUGE_PRESSURE, Measure.ABSOLUTE_PRESSURE)
_MOST_NAMED = 3


@dataclass(frozen=True, slots=True)
class Finding:
    """One criterion of one run that did not simply pass, in its worst case."""

    check: Check
    place: str
    words: str


def findings_of(run: RunResult, display: Display) -> list[Finding]:
    """The worst first. Checks that a case with no solution leaves open are named with it."""
    unsolved = {c.case for c in run.checks if c.id == "solvable" and c.fails_run}
    left_open: dict[str, None] = {}
    groups: dict[tuple[str, str], list[Check]] = {}
    for check in sorted(run.checks, key=Check.concern, reverse=True):
        if check.status == "not_evaluated" and check.case in unsolved:
            left_open[check.id] = None
        elif check.status != "pass":
            groups.setdefault((check.id, check.status), []).append(check)
    found = []
    for worst, *others in groups.values():
        sentences = [_miss(worst, display), worst.message]
        if others:
            cases = dict.fromkeys(each.case for each in others)
            named = (
                f"case {listing(cases, 'and')}"
                if len(cases) <= _MOST_NAMED
                else f"{len(cases)} more cases"
            )
            sentences.append(f"also in {named}")
        if worst.id == "solvable" and left_open:
            sentences.append(f"so {listing(left_open, 'and')} could not be evaluated")
        found.append(Finding(worst, place_of(run, worst), _sentences(*sentences)))
    return found


def place_of(run: RunResult, check: Check) -> str:
    """Only what tells it apart."""
    parts = (
        "" if check.where == "run" else check.where,
        f"case {check.case}" if len(run.cases) > 1 else "",
        check.basis if run.case_of(check).has_factors else "",
    )
    return ", ".join(filter(None, parts))


def closeness(run: RunResult, check: Check, display: Display) -> str:
    place, used = place_of(run, check), figures_of(check, display).used
    name = f"{check.id} ({place})" if place else check.id
    figures = against_limit(check, display) + (f"; {used} used" if used != NOTHING else "")
    return f"{name}: {figures}" if figures else name


def advice_on(run: RunResult, display: Display) -> str:
    """Empty unless the run fails by a check that has been evaluated."""
    if not any(check.status == "fail" for check in run.checks):
        return ""
    remedy = remedy_for(run)
    if remedy is None:
        if any(check.id == AUTO_SIZE.id for check in run.checks):
            return ""
        return "No other catalogue size was found that passes; look to the other inputs."
    changes = list(_changes(run, remedy, display))
    if remedy.remaining:
        left = listing(remedy.remaining, "and")
        return (
            f"Another size mends part of it: {'; '.join(changes)}. Even so, {left} would not pass."
        )
    then = closeness(run, remedy.closest, display) if remedy.closest else ""
    return _sentences(
        f"the next size that passes, with all else as it is: {'; '.join(changes)}",
        then and f"closest to its limit is then {then}",
        f"{remedy.further[0]} passes too" if len(changes) == len(remedy.further) == 1 else "",
    )


def _changes(run: RunResult, remedy: Remedy, display: Display) -> Iterator[str]:
    pipes_of: dict[str, dict[int, str]] = {}
    for index, option in remedy.sizes.items():
        bore = display.quantity(option.pipe.bore, Measure.BORE)
        size = f"{size_name(option.pipe, option.info)} (bore {bore})"
        pipes_of.setdefault(size, {})[index] = option.info.label
    for size, pipes in pipes_of.items():
        if len(pipes) == len(run.cases[0].case.line.pipes):
            yield size + " throughout" * (len(pipes) > 1)
        elif len(pipes) <= _MOST_NAMED:
            yield f"{size} for {listing(pipes.values(), 'and')}"
        else:
            yield f"{size} for segments {listing((str(index + 1) for index in pipes), 'and')}"


def _miss(check: Check, display: Display) -> str:
    if check.margin is None:
        return ""
    measure, amount = check.criterion.measure, figures_of(check, display).margin.lstrip("+-")
    unit = display.unit(Measure.PRESSURE_DIFFERENCE if measure in _POINTS else measure).symbol
    miss = f"{amount} {'points' if unit == '%' else unit}".rstrip()
    if check.limit and check.limit > 0 and measure not in (*_POINTS, Measure.SHARE):
        miss += f" ({figure(100 * abs(check.margin) / check.limit, 2)} % of the limit)"
    return f"{against_limit(check, display)}: it misses by {miss}"


def _sentences(*parts: str) -> str:
    """One that starts with an id keeps its spelling."""
    return " ".join(
        (part if "_" in part.split()[0] else part[0].upper() + part[1:]) + "."
        for part in parts
        if part
    )
