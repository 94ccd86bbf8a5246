"""From a path or a dict to a project, or to all the errors in it."""

import json
from collections.abc import Mapping
from pathlib import Path

from designcheck.diagnostics import Findings, InputError, Position
from designcheck.project.includes import Gathering
from designcheck.project.model import Fluid, Project, Run, SourceFile
from designcheck.project.nodes import from_python
from designcheck.project.resolve.fluids import resolve_fluid
from designcheck.project.resolve.heading import resolve_display, resolve_site, resolve_title_block
from designcheck.project.resolve.limits import CriteriaSets
from designcheck.project.resolve.runs import RunResolver
from designcheck.project.schema.document import Document
from designcheck.project.schema.fluids import StatedFluid
from designcheck.project.schema.settings import Criteria

_DICT = "<dict>"


def load_file(path: Path) -> Project:
    findings = Findings()
    gathering = Gathering(findings)
    gathering.add_file(path, Position(str(path)))
    return _resolve(str(path), gathering, findings)


def load_mapping(data: Mapping[str, object]) -> Project:
    """Paths in it are relative to the working folder."""
    findings = Findings()
    gathering = Gathering(findings)
    tree, path = from_python(data, _DICT), Path(_DICT)
    # So that its package has an input hash too.
    gathering.files[path] = SourceFile(path, json.dumps(tree).encode())
    gathering.add_tree(tree, Position(_DICT), Path(), (path,))
    return _resolve(_DICT, gathering, findings)


def _resolve(path: str, gathering: Gathering, findings: Findings) -> Project:
    if not gathering.documents:
        raise InputError(findings.in_file_order())
    title_block = resolve_title_block(gathering, findings)
    atmosphere, atmosphere_origin = resolve_site(gathering, findings)
    runs = _runs(gathering, atmosphere, findings)
    if findings.error_count:
        raise InputError(findings.in_file_order())
    return Project(
        path=path,
        title_block=title_block,
        display=resolve_display(gathering, atmosphere),
        atmosphere_origin=atmosphere_origin,
        runs=runs,
        files=tuple(gathering.files.values()),
        diagnostics=findings.in_file_order(),
    )


def _runs(gathering: Gathering, atmosphere: float, findings: Findings) -> tuple[Run, ...]:
    documents = [document for document, _ in gathering.documents]
    project, damaged = documents[-1], gathering.damaged
    # A misspelt top-level key may be any of them, and what it held is then missing.
    is_unsure = "include" in damaged or not damaged <= set(Document.known_keys())
    if not project.runs and not is_unsure and "runs" not in damaged:
        findings.error(project.node.at_key("runs"), "missing-key", "the project has no runs")
    _check_ids(project, findings)
    own_sets = _own_sets(documents, findings)
    sets = CriteriaSets(own_sets, not (is_unsure or "criteria_sets" in damaged), findings)
    resolver = RunResolver(
        findings=findings,
        atmosphere=atmosphere,
        settings=tuple(documents),
        rules=tuple(sets.expand(document.criteria) for document in documents),
        sets=sets,
        fluids=_fluids(documents, findings),
        all_fluids_known=not (is_unsure or "fluids" in damaged),
    )
    # Without the right method, a run would seem to lack keys that it does not need.
    if damaged & {"method", "include"}:
        return ()
    return tuple(resolver.resolve(run) for run in project.runs)


def _check_ids(project: Document, findings: Findings) -> None:
    first: dict[str, int] = {}
    for index, run in enumerate(project.runs):
        if first.setdefault(run.id, index) != index:
            line = project.runs[first[run.id]].node.at("id").line
            message = f'run id "{run.id}" is used twice' + (
                f", also on line {line}" if line else ""
            )
            findings.error(run.node.at("id"), "repeated-id", message)


def _own_sets(documents: list[Document], findings: Findings) -> dict[str, Criteria]:
    found: dict[str, Criteria] = {}
    for document in documents:
        for name, criteria in document.criteria_sets.items():
            if name in found:
                message = f'set "{name}" replaces an included one whole, also where that is used'
                findings.warning(
                    document.node["criteria_sets"].at_key(name), "replaced-set", message
                )
            found[name] = criteria
    return found


def _fluids(
    documents: list[Document], findings: Findings
) -> dict[str, tuple[Fluid, StatedFluid] | None]:
    found = {}
    for document in documents:
        for name, stated in document.fluids.items():
            fluid = resolve_fluid(name, stated, document.node["fluids"].at_key(name), findings)
            found[name] = (fluid, stated) if fluid else None
    return found
