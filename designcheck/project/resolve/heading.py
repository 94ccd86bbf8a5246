"""The `project` and `site` keys, merged over the included files."""

from pathlib import Path
from typing import Any

from designcheck.diagnostics import BadValueError, Findings, Position
from designcheck.project.includes import Gathering
from designcheck.project.model import Logo, Revision, TitleBlock
from designcheck.project.paths import named_path
from designcheck.project.resolve.context import refuse_together
from designcheck.project.resolve.plausibility import warn_if_implausible
from designcheck.project.schema.base import Layers
from designcheck.project.schema.document import Units
from designcheck.properties import atmosphere
from designcheck.units.constants import STANDARD_ATMOSPHERE
from designcheck.units.display import Display

_IMAGE_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def resolve_site(gathering: Gathering, findings: Findings) -> tuple[float, str]:
    """The atmospheric pressure, and where it comes from."""
    found = STANDARD_ATMOSPHERE, "default: the standard atmosphere at sea level"
    for site in (document.site for document, _ in gathering.documents if document.site):
        refuse_together(site, ("atmosphere", "altitude"), findings)
        if site.atmosphere:
            warn_if_implausible("atmosphere", site.atmosphere, site.node.at("atmosphere"), findings)
            found = site.atmosphere.value, "given"
        elif site.altitude:
            origin = f"standard atmosphere at h = {site.altitude.text}: {atmosphere.FORMULA}"
            try:
                found = atmosphere.pressure_at_altitude(site.altitude.value), origin
            except BadValueError as fault:
                message = f'altitude "{site.altitude.text}" {fault}'
                findings.error(site.node.at("altitude"), fault.code, message)
    return found


def resolve_display(gathering: Gathering, atmospheric_pressure: float) -> Display:
    projects = Layers(*(document.project for document, _ in gathering.documents))
    units: Units | None = projects.get("units")
    if units is None:
        return Display(atmosphere=atmospheric_pressure)
    return Display(units.system, units.pressure, units.flow, atmospheric_pressure)


def resolve_title_block(gathering: Gathering, findings: Findings) -> TitleBlock:
    keys = Layers(*(document.project for document, _ in gathering.documents))
    if "title" not in keys and not gathering.damaged & {"project", "include"}:
        at = gathering.documents[-1][0].node.at_key("project")
        findings.error(at, "missing-key", 'the project needs a title: "project: {title: …}"')
    values: dict[str, Any] = {"title": ""}
    for key, value in keys.stated().items():
        values[key] = tuple(value) if isinstance(value, list) else value
    values.pop("units", None)
    values["revisions"] = tuple(Revision(**each.stated()) for each in keys.get("revisions", ()))
    if "logo" in keys:
        folders = [at for d, at in gathering.documents if d.project and d.project.logo]
        values["logo"] = _logo(keys.get("logo"), folders[-1], keys.at("logo"), gathering, findings)
    return TitleBlock(**values)


def _logo(
    typed: str, folder: Path, at: Position, gathering: Gathering, findings: Findings
) -> Logo | None:
    try:
        content = gathering.read(named_path(typed, folder))
    except BadValueError as fault:
        findings.error(at, fault.code, f"logo: {fault}")
        return None
    for signature, media_type in _IMAGE_SIGNATURES.items():
        if content.startswith(signature):
            return Logo(media_type, content)
    # In UTF-16, every other byte is 0.
    if b"<svg" in content.replace(b"\0", b""):
        return Logo("image/svg+xml", content)
    findings.error(at, "unreadable-file", f'logo "{typed}" is not a PNG, JPEG or SVG image')
    return None
