"""A run's results segment by segment, in every case and on both bases."""

from collections.abc import Callable, Iterator, Sequence

from designcheck.checks.results import CaseResult, RunResult
from designcheck.hydraulics.cross_check import by_colebrook
from designcheck.hydraulics.line import Pipe
from designcheck.hydraulics.state import PipeState, PumpState, State
from designcheck.reporting.tables.inputs import in_brief
from designcheck.reporting.tables.table import Cell, Column, Row, Table, measured, result_text
from designcheck.units.display import DIGITS, Display, Measure, figure

_DROP, _POINT, _NUMBER = Measure.PRESSURE_DIFFERENCE, Measure.GAUGE_PRESSURE, Measure.NUMBER
_LABELS = (Column("Segment", 16), Column("Basis", 9))

# The cells of one segment in one state, after its name and the basis; none if it has no row.
_Cells = Callable[[CaseResult, State, int, Display], Row]


def segments_table(run: RunResult, display: Display) -> Table:
    is_gas = any(each.case.line.is_gas for each in run.cases)
    columns = (
        measured("Top v" if is_gas else "v", Measure.VELOCITY, display, 7.5),
        Column("Re", 9, is_numeric=True),
        Column("f", 9, is_numeric=True),
        Column("Σ NK", 8, is_numeric=True),
        *(measured(h, _DROP, display, 8.5) for h in ("q", "Friction", "Minor", "Lift", "Other")),
        *(measured(h, _POINT, display, 8.5) for h in ("Start", "End", "Lowest", "Highest")),
    )
    return _by_case(run, columns, _segment_cells, display)


def cross_check_table(run: RunResult, display: Display) -> Table:
    """Friction by Hazen-Williams beside that by Darcy-Weisbach, where the roughness is known."""
    columns = (
        measured("Hazen-Williams", _DROP, display, 12),
        measured("Darcy-Weisbach", _DROP, display, 12),
        Column("Differs by", 10, "%", is_numeric=True),
        Column("Colebrook f", 11, is_numeric=True),
        measured("ε", Measure.BORE, display, 9),
        Column("ε from", 30),
    )
    return _by_case(run, columns, _cross_check_cells, display)


def _by_case(run: RunResult, columns: Sequence[Column], cells: _Cells, display: Display) -> Table:
    rows: list[Row] = []
    for result in run.cases:
        own = list(_rows(result, cells, display))
        rows += [[f"Case {result.name}"], *own] if own and run.cases[1:] else own
    return Table.of((*_LABELS, *columns), rows)


def _rows(result: CaseResult, cells: _Cells, display: Display) -> Iterator[Row]:
    for index, info in enumerate(result.case.segments):
        label = in_brief(index, info)
        for basis, state in result.solved.items():
            if found := cells(result, state, index, display):
                yield label, basis if result.has_factors else "", *found
                label = ""


def _segment_cells(result: CaseResult, state: State, index: int, display: Display) -> Row:
    pipe = state.segments[index]
    if not isinstance(pipe, PipeState):
        drop = -pipe.pressure_rise_pa if isinstance(pipe, PumpState) else pipe.pressure_drop_pa
        return *[""] * 8, display.number(drop, _DROP), *[""] * 4
    # A gas has no one q; its steps show their own.
    dynamic = pipe.section.dynamic_pressure if pipe.mach is None else None
    resistance = pipe.minor_loss_pa / (state.factors.minor * dynamic) if dynamic else None
    drops = (dynamic, pipe.friction_loss_pa, pipe.minor_loss_pa or None, pipe.elevation_pa or None)
    at = state.pipe_pressures.get(index)
    points = (at.start, at.end, at.lowest, at.highest) if at else (None,) * 4
    regime = {"laminar": "laminar", "transitional": "transit."}.get(pipe.regime, "")
    return (
        display.number(pipe.velocity_m_s, Measure.VELOCITY),
        Cell(figure(float(f"{pipe.reynolds:.{DIGITS}g}")), regime),
        result_text(pipe.friction_factor, _NUMBER, display),
        result_text(resistance or None, _NUMBER, display),
        *(result_text(drop, _DROP, display) for drop in drops),
        "",
        *(result_text(point, _POINT, display) for point in points),
    )


def _cross_check_cells(result: CaseResult, state: State, index: int, display: Display) -> Row:
    line, spare = result.case.line, result.case.segments[index].spare_roughness
    pipe, own = line.segments[index], state.segments[index]
    if not (spare and isinstance(pipe, Pipe) and isinstance(own, PipeState)):
        return ()
    roughness, origin = spare
    other = by_colebrook(pipe, roughness, line.liquid, own, state.factors)
    if not (other and own.friction_loss_pa):
        return ()
    return (
        display.number(own.friction_loss_pa, _DROP),
        display.number(other.friction_loss_pa, _DROP),
        f"{100 * (other.friction_loss_pa / own.friction_loss_pa - 1):+.1f}",
        result_text(other.friction_factor, _NUMBER, display),
        display.input_number(roughness, Measure.BORE),
        origin,
    )
