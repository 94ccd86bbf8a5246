"""Noticing that a project's files have changed. Polling works alike on every system and drive."""

import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NoReturn

import click

from designcheck.diagnostics import ToolError
from designcheck.project.discovery import discover, files_named_by, yaml_files

# In seconds.
_INTERVAL = 0.3

# None for a file that is not there.
_Stamps = dict[Path, tuple[int, int, int] | None]
# Is given the projects that changed, and all of them.
Rebuild = Callable[[Sequence[Path], Sequence[Path]], None]


def watch_projects(paths: Sequence[Path], templates: Path | None, rebuild: Rebuild) -> NoReturn:
    watcher = Watcher(paths, templates)
    while True:
        changed = watcher.changed()
        if changed:
            try:
                rebuild(changed, watcher.projects)
            except ToolError as failure:
                # On Windows, a viewer that has the PDF open is enough to cause this.
                click.echo(f"designcheck: {failure}", err=True)
            click.echo("Watching for changes; Ctrl+C ends it.\n", err=True)
        time.sleep(_INTERVAL)


class Watcher:
    def __init__(self, paths: Sequence[Path], templates: Path | None) -> None:
        self.projects: Sequence[Path] = ()
        self._paths = paths
        self._templates = templates
        self._listed: _Stamps | None = None
        self._inputs: dict[Path, _Stamps] = {}

    def changed(self) -> list[Path]:
        """The projects that have changed since the last call; on the first, all of them."""
        listed = _stamps(each for path in self._paths if path.is_dir() for each in yaml_files(path))
        if listed != self._listed:
            # With no project, the paths themselves go on to be refused.
            self._listed, self.projects = listed, discover(self._paths).projects or self._paths
        templates = list(self._templates.glob("*")) if self._templates else []
        shared = [each for each in templates if each.suffix.lower() in (".html", ".css")]
        changed = []
        for project in self.projects:
            known = self._inputs.get(project, {})
            if _stamps([project, *known, *shared]) != known:
                changed.append(project)
                # Stamped before they are read, so that an edit during the build is not missed.
                # What an invalid edit hides of the includes is still known from before it.
                self._inputs[project] = _stamps([*known, *files_named_by(project), *shared])
        return changed


def _stamps(paths: Iterable[Path]) -> _Stamps:
    found: _Stamps = {}
    for path in paths:
        try:
            status = path.stat()
            found[path] = status.st_mtime_ns, status.st_size, status.st_ino
        except (OSError, ValueError):
            found[path] = None
    return found
