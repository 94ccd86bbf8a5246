"""Faults that show only when a whole case is put together."""

from collections.abc import Sequence

from designcheck.diagnostics import Findings, Position
from designcheck.hydraulics.junctions import has_fitting
from designcheck.hydraulics.line import Pipe, Place, Pump, Segment
from designcheck.names import listing
from designcheck.project.model import Case
from designcheck.project.resolve.ends import Ends
from designcheck.project.resolve.gas_lines import gas_faults
from designcheck.project.schema.base import Layers
from designcheck.project.schema.runs import Conditions

_OPEN_TANK = "a tank has no default pressure, so give an open one pressure: 0 barg"


def check_case(
    case: Case, at: Position, conditions: Layers[Conditions], ends: Ends, findings: Findings
) -> None:
    _check_ends(case.listed, ends, findings)
    for fault in gas_faults(case, ends, at) if case.line.is_gas else ():
        findings.error(*fault)
    if case.line.free_segments:
        _check_free(case, findings)
    else:
        _check_givens(case, at, conditions, findings)
    laws = {pipe.law.coefficient: pipe.law for pipe in case.line.pipes}
    if "hazen_williams_c" in laws and not case.fluid.is_water:
        message = (
            f"{laws['hazen_williams_c'].name} holds for type: water only, and fluid "
            f'"{case.fluid.name}" is not that; set method.friction to colebrook'
        )
        findings.error(conditions.at("fluid"), "conflicting-keys", message)
    if case.factors.roughness > 1 and "roughness" not in laws:
        message = (
            "the roughness safety factor has no effect, since no pipe of this run is calculated "
            "from its roughness; use safety_factors.friction for a margin"
        )
        findings.warning(at, "unused-value", message)


def _check_free(case: Case, findings: Findings) -> None:
    """The flow and both pressures fix the duty of exactly one pump or valve."""
    line, free = case.line, case.line.free_segments
    valves = [index for index in free if not isinstance(line.segments[index], Pump)]
    culprit = case.segments[(valves or free)[-1]]
    remedy = "a pressure_drop" if valves else "a curve"
    givens = {
        "flow": line.flow,
        "inlet.pressure": line.inlet.pressure,
        "outlet.pressure": line.outlet.pressure,
    }
    if len(free) > 1:
        labels = listing((case.segments[index].label for index in free), "and")
        message = (
            f"the duties of {labels} are all open, and the flow and both pressures fix only one; "
            f"give {culprit.label} {remedy}"
        )
        findings.error(culprit.position, "underdetermined", message)
    elif missing := [key for key, value in givens.items() if value is None]:
        message = (
            f"the duty of {culprit.label} is found from the flow and both pressures; give the run "
            f"its {listing(missing, 'and')}, or give {culprit.label} {remedy}"
        )
        findings.error(culprit.position, "missing-key", message)


def _check_givens(
    case: Case, at: Position, conditions: Layers[Conditions], findings: Findings
) -> None:
    line = case.line
    has_both = line.available_drop is not None
    has_bare_tank = any(e.kind == "tank" and e.pressure is None for e in (line.inlet, line.outlet))
    if line.flow is None and not has_both:
        message = "the run needs a flow, or the pressure at both ends to find the flow from"
        if line.has_pressure:
            message += f"; the {'inlet' if line.inlet.pressure is None else 'outlet'} has none"
        findings.error(at, "missing-key", message + (f"; {_OPEN_TANK}" if has_bare_tank else ""))
    elif has_bare_tank and not line.has_pressure and not line.is_gas:
        message = f"no pressure is given, so flashing is not checked; {_OPEN_TANK}"
        findings.warning(at, "pressures-unknown", message)
    elif line.flow is not None and has_both:
        if line.outlet.kind == "nozzle":
            advice = (
                "a nozzle's surroundings count as the outlet pressure. Remove the inlet pressure "
                "to find it, or give the flow as the criterion min_flow"
            )
        else:
            advice = "give the outlet's as the criterion min_outlet_pressure, or remove the flow"
        message = f"flow and both pressures are given, and any two of them fix the third; {advice}"
        findings.error(conditions.at("flow"), "overdetermined", message)


def _check_ends(segments: Sequence[Segment], ends: Ends, findings: Findings) -> None:
    """`segments` are as listed, without the losses at junctions."""
    pipes = [segment for segment in segments if isinstance(segment, Pipe)]
    if "diameter" in ends[1] and ends[1].get("diameter").value > pipes[-1].bore * (1 + 1e-9):
        message = "the jet's diameter is larger than the bore of the last pipe"
        findings.error(ends[1].at("diameter"), "out-of-range", message)
    inlet, outlet = (keys.get("kind", "pipe") for keys in ends)
    if has_fitting(pipes[-1], Place.AFTER) and (
        outlet == "nozzle" or (inlet, outlet) == ("tank", "pipe")
    ):
        message = (
            "the velocity head at the outlet is counted twice, as the fluid's own and as the exit "
            "fitting's loss; remove exit, or make the outlet a tank"
        )
        at = ends[outlet == "nozzle"].at("kind")
        findings.warning(at, "implausible-value", message)
    for keys, pipe, place in ((ends[0], pipes[0], Place.BEFORE), (ends[1], pipes[-1], Place.AFTER)):
        if "k" in keys and has_fitting(pipe, place):
            message = "k has no effect, since the pipe's entrance or exit fitting takes its place"
            findings.warning(keys.at("k"), "unused-value", message)
