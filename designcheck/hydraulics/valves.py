"""A control valve on a liquid, by IEC 60534-2-1."""

from dataclasses import replace
from math import inf

from fluids.control_valve import FF_critical_pressure_ratio_l, Reynolds_valve, size_control_valve_l

from designcheck.equation import Equation
from designcheck.hydraulics.line import ControlValve, Factors, Liquid
from designcheck.hydraulics.state import Balance, Passage, ValveState
from designcheck.units.constants import HOUR

_STANDARD = "IEC 60534-2-1, via fluids"
VALVE_SIZING = Equation(
    "Control valve",
    "Kv = Q*sqrt(ρ/(ρ_w*Δp_v)); Cv = Kv/0.8649777",
    "The drop goes no higher than the choking limit. For turbulent flow through a valve of the "
    "line's size.",
    _STANDARD,
    {"Q": "m³/h", "Δp_v": "bar"},
)
VALVE_AUTHORITY = Equation("Authority of a control valve", "a_v = Δp_v/Δp_loss")
VALVE_CHOKING = Equation(
    "Choking limit of a control valve",
    "F_F = 0.96 - 0.28*sqrt(p_v/p_c); Δp_choked = F_L^2*(p_1 + p_atm - F_F*p_v)",
    "p₁ is the gauge pressure at its inlet. With no critical pressure, the first factor is 0.96, "
    "which gives the lowest limit.",
    _STANDARD,
)
# The standard's bound for turbulent flow, and its style modifier for a globe valve.
_TURBULENT_FROM, _STYLE_MODIFIER = 10_000, 0.46


def valve_at(valve: ControlValve, flow: float, factors: Factors, free_duty: float) -> ValveState:
    if valve.pressure_drop is None:
        return ValveState(valve, free_duty)
    return ValveState(valve, factors.equipment * valve.pressure_drop if flow else 0.0)


def sized(state: ValveState, liquid: Liquid, balance: Balance, at: Passage | None) -> ValveState:
    """With what needs the whole line: authority, the choking limit, and so the Kv."""
    drop, flow, limit = state.pressure_drop_pa, balance.flow_m3_s, None
    if at and liquid.vapor_pressure is not None:
        ratio = FF_critical_pressure_ratio_l(liquid.vapor_pressure, liquid.critical_pressure or inf)
        limit = state.valve.fl**2 * max(at.inlet_pressure - ratio * liquid.vapor_pressure, 0.0)
    return replace(
        state,
        passage=at,
        choked_drop_pa=limit,
        required_kv=_kv(liquid, flow, drop if limit is None else min(drop, limit)),
        authority=drop / balance.total_loss_pa if flow and balance.total_loss_pa else None,
    )


def is_viscous(state: ValveState, liquid: Liquid, flow: float, bore: float) -> bool:
    """Whether the standard would correct the Kv for viscosity, which needs the valve's make."""
    if not state.required_kv:
        return False
    # Unlike the rest of fluids, this takes m³/h and mm.
    reynolds = Reynolds_valve(
        nu=liquid.viscosity / liquid.density,
        Q=flow * HOUR,
        D1=bore * 1000,
        FL=state.valve.fl,
        Fd=_STYLE_MODIFIER,
        C=state.required_kv,
    )
    return reynolds <= _TURBULENT_FROM


def _kv(liquid: Liquid, flow: float, drop: float) -> float | None:
    if flow == 0 or drop <= 0:
        return None if flow else 0.0
    # The drop is already within the choking limit, so the pressures themselves play no part.
    kv = size_control_valve_l(
        liquid.density, 0.0, inf, liquid.viscosity, P1=drop, P2=0.0, Q=flow, allow_choked=False
    )
    assert isinstance(kv, float)
    return kv
