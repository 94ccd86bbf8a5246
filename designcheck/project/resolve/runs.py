"""From a run, and the settings around it, to its operating cases."""

from collections.abc import Mapping

from designcheck.diagnostics import Findings, Position
from designcheck.hydraulics.friction import METHODS
from designcheck.hydraulics.junctions import with_junctions
from designcheck.hydraulics.line import NOMINAL, Factors, GasMethod, Line, Pipe
from designcheck.names import suggestion
from designcheck.project.model import Case, Fluid, Run, Shared, Waiver
from designcheck.project.resolve.coefficients import CoefficientUse
from designcheck.project.resolve.consistency import check_case, check_law
from designcheck.project.resolve.context import Context
from designcheck.project.resolve.criteria_sets import CriteriaSets, Rules
from designcheck.project.resolve.ends import resolve_ends
from designcheck.project.resolve.fluids import at_temperature
from designcheck.project.resolve.givens import check_givens
from designcheck.project.resolve.limits import limits_in_force
from designcheck.project.resolve.pipes import PipeMethod
from designcheck.project.resolve.plausibility import warn_if_implausible
from designcheck.project.resolve.segment_list import check_segments
from designcheck.project.resolve.segments import SegmentsResolver
from designcheck.project.resolve.sizes import is_unbounded, wide_enough
from designcheck.project.schema.base import Layers
from designcheck.project.schema.fluids import StatedFluid
from designcheck.project.schema.runs import Conditions, StatedCase, StatedRun
from designcheck.project.schema.settings import SafetyFactors, Settings
from designcheck.records import record

_NO_METHOD = PipeMethod(None, "crane", 1.0)


@record
class RunResolver:
    """What the runs of a project share."""

    findings: Findings
    atmosphere: float
    # The included files and the project, farthest first, and their expanded criteria.
    settings: tuple[Settings, ...]
    rules: tuple[Rules, ...]
    sets: CriteriaSets
    # None for a fluid whose faults have been reported.
    fluids: Mapping[str, tuple[Fluid, StatedFluid] | None]
    all_fluids_known: bool

    def resolve(self, run: StatedRun) -> Run:
        """A case with errors is left out, which `findings` shows."""
        errors, attempt = self.findings.error_count, self.findings.attempt
        check_segments(run, self.findings)
        stated: Mapping[str, StatedCase | None] = run.cases or {"normal": None}
        use = CoefficientUse()
        cases = [attempt(self._case, run, name, case, use) for name, case in stated.items()]
        if self.findings.error_count == errors and all(cases):
            use.warn_of_unused(run.id, self.findings)
            if is_unbounded([case for case in cases if case]):
                message = (
                    "size: auto has no limit to size by; give the run a criterion, such as "
                    "max_velocity, that is not of severity: warning"
                )
                self.findings.error(run.node.at_key("id"), "missing-key", message)
        if (
            run.flow
            and run.cases
            and all(c.flow and c.flow.value != run.flow.value for c in run.cases.values())
        ):
            message = f"{run.id}: no case runs at this flow; to check it, add the case normal: {{}}"
            self.findings.warning(run.node.at("flow"), "unused-value", message)
        waivers = (Waiver(w.check, w.reason, w.by, w.node.at("check")) for w in run.waivers)
        return Run(
            id=run.id,
            title=run.title,
            source=run.source,
            notes=run.notes,
            position=run.node.at_key("id"),
            cases=tuple(case for case in cases if case),
            waivers=tuple(waivers),
        )

    def shared(self) -> Shared:
        keys = Layers(*(level.safety_factors for level in self.settings))
        rules = {key: rule for level in self.rules for key, rule in level.items()}
        return Shared(rules, _as_factors(keys), keys.typed("safety_factors."))

    def _case(
        self, run: StatedRun, name: str, case: StatedCase | None, use: CoefficientUse
    ) -> Case | None:
        findings, attempt = self.findings, self.findings.attempt
        conditions: Layers[Conditions] = Layers(run, case)
        at = run.node.at_key("id") if case is None else run.node["cases"].at_key(name)
        fluid = attempt(self._fluid, conditions, at)
        context = findings.once(
            Context, findings, self.atmosphere, fluid.properties if fluid else None
        )
        own = [level for level in (run, case) if level is not None]
        # Most runs state no method or factor, and then share what the project's come to.
        levels = [*self.settings, *(each for each in own if not attempt(_inherits_all, each))]
        rules = (*self.rules, *map(self.sets.of_level, own))
        factors = attempt(findings.once, _factors, findings, *levels) or NOMINAL
        pipe_method = attempt(findings.once, _pipe_method, factors, *levels) or _NO_METHOD
        ends = attempt(resolve_ends, run, case, context, at)
        flow = attempt(_flow, conditions, context)
        limits = attempt(limits_in_force, rules, "run", context)
        resolver = SegmentsResolver(run, case, pipe_method, self.sets, rules, context, use)
        found_segments = attempt(resolver.resolve, ends.elevation if ends else None) or []
        resolved = [each for each in found_segments if each]
        listed = tuple([each.segment for each in resolved])
        laws = {each.law.name: each.law for each in listed if isinstance(each, Pipe)}
        attempt(check_givens, run, case, context, at)
        if fluid is None:
            return None
        for law in laws.values():
            check_law(law, fluid, conditions.at("fluid"), findings)
        if not (ends and laws and all(found_segments)) or limits is None:
            return None
        gas_method, typed_settings = findings.once(_other_settings, *levels)
        typed_flow = conditions.get("flow")
        line = Line(
            fluid=fluid.properties,
            segments=with_junctions(listed, ends.inlet, ends.outlet),
            inlet=ends.inlet,
            outlet=ends.outlet,
            flow=flow,
            inlet_elevation=ends.elevation,
            is_by_mass=bool(typed_flow) and context.is_by_mass(typed_flow),
            gas_method=gas_method,
        )
        options = {index: each.options for index, each in enumerate(resolved) if each.options}
        infos = tuple(each.info for each in resolved)
        found = Case(
            name,
            fluid,
            line,
            factors,
            self.atmosphere,
            infos,
            limits,
            listed,
            wide_enough(options, line),
            conditions.typed()
            | ends.keys[0].typed("inlet.")
            | ends.keys[1].typed("outlet.")
            | typed_settings,
        )
        check_case(found, at, ends.keys, findings)
        return found

    def _fluid(self, conditions: Layers[Conditions], at: Position) -> Fluid | None:
        name = conditions.get("fluid")
        if name is None:
            message = f"the run needs a fluid; {suggestion('', self.fluids)}"
            self.findings.error(at, "missing-key", message)
        elif name not in self.fluids and self.all_fluids_known:
            message = f'fluid "{name}" is not under fluids; {suggestion(name, self.fluids)}'
            self.findings.error(conditions.at("fluid"), "unknown-name", message)
        found = self.fluids.get(name)
        if found is None or "temperature" not in conditions:
            return found and found[0]
        temperature, at = conditions.get("temperature"), conditions.at("temperature")
        return at_temperature(*found, temperature, at, self.findings)


def _inherits_all(level: Settings) -> bool:
    return level.method is None and level.safety_factors is None


def _factors(findings: Findings, *levels: Settings) -> Factors:
    keys = Layers(*(level.safety_factors for level in levels))
    for key, factor in keys.stated().items():
        # An aged pipe can well be many times as rough as a new one.
        if key != "roughness":
            warn_if_implausible("safety factor", factor, keys.at(key), findings)
    return _as_factors(keys)


def _as_factors(keys: Layers[SafetyFactors]) -> Factors:
    return Factors(**{key: factor.value for key, factor in keys.stated().items()})


def _pipe_method(factors: Factors, *levels: Settings) -> PipeMethod:
    method = Layers(*(level.method for level in levels))
    law = METHODS[method.get("friction", "colebrook")]
    return PipeMethod(law, method.get("fittings", "crane"), factors.roughness)


def _other_settings(*levels: Settings) -> tuple[GasMethod, dict[str, str]]:
    method = Layers(*(level.method for level in levels))
    factors = Layers(*(level.safety_factors for level in levels))
    typed = method.typed("method.") | factors.typed("safety_factors.")
    return method.get("gas", "isothermal"), typed


def _flow(conditions: Layers[Conditions], context: Context) -> float | None:
    typed = conditions.get("flow")
    return context.flow(typed, conditions.at("flow")) if typed else None
