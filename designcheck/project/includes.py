"""Reading a project together with the files that it includes."""

from pathlib import Path

from designcheck.diagnostics import BadValueError, Findings, InputError, Position
from designcheck.project.model import SourceFile
from designcheck.project.nodes import MapNode, Node
from designcheck.project.paths import named_path, read_file, real_path
from designcheck.project.reader import read_tree
from designcheck.project.schema.document import Document, check_format
from designcheck.project.validation import validate

MAX_INCLUDE_DEPTH = 16


class Gathering:
    """The documents of one project, farthest first, so that a later one overrides an earlier."""

    def __init__(self, findings: Findings) -> None:
        self.documents: list[tuple[Document, Path]] = []
        self.files: dict[Path, SourceFile] = {}
        # Top-level keys that were invalid somewhere, and "include" if a file could not be used.
        self.damaged: set[str] = set()
        self._findings = findings

    def add_file(self, path: Path, named_at: Position, parents: tuple[Path, ...] = ()) -> None:
        real = real_path(path)
        # Met again, a shared base must not undo the file that has since overridden it.
        if real in self.files:
            return
        try:
            tree = read_tree(self.read(path), str(path), self._findings)
        except BadValueError as fault:
            self._fail(named_at, fault.code, str(fault))
        except InputError as failure:
            self.damaged.add("include")
            for diagnostic in failure.diagnostics:
                self._findings.add(diagnostic)
        else:
            self.add_tree(tree, Position(str(path), 1, 1), path.parent, (*parents, real))

    def add_tree(self, tree: Node, at: Position, folder: Path, chain: tuple[Path, ...]) -> None:
        """`chain` runs from the project to the file that the tree is of."""
        if not isinstance(tree, MapNode):
            found = "is empty" if tree == "" else "is not a mapping of keys to values"
            self._fail(
                at, "wrong-shape", f"the file {found}; it needs keys such as project or runs"
            )
            return
        if self._is_newer(tree):
            return
        if len(chain) > 1 and tree.pop("runs", None) is not None:
            message = "an included file cannot hold runs; move them to the project file"
            self._findings.error(tree.at_key("runs"), "unknown-key", message)
        validated = validate(tree, self._findings)
        self.damaged |= validated.damaged
        for index, typed in enumerate(validated.document.include):
            self._include(typed, tree.at_item("include", index), folder, chain)
        self.documents.append((validated.document, folder))

    def read(self, path: Path) -> bytes:
        content = read_file(path)
        self.files[real_path(path)] = SourceFile(path, content)
        return content

    def _include(self, typed: str, at: Position, folder: Path, chain: tuple[Path, ...]) -> None:
        try:
            path = named_path(typed, folder)
        except BadValueError as fault:
            self._fail(at, fault.code, f"include {fault}")
            return
        if real_path(path) in chain:
            self._fail(at, "include-cycle", f'"{typed}" includes itself, through this file')
        elif len(chain) > MAX_INCLUDE_DEPTH:
            self._fail(at, "too-large", f"includes are nested more than {MAX_INCLUDE_DEPTH} deep")
        else:
            self.add_file(path, at, chain)

    def _is_newer(self, tree: MapNode) -> bool:
        """A newer format's keys are not ours to judge, so its number is its only error."""
        try:
            check_format(str(tree.get("format", "1")).strip())
        except BadValueError as fault:
            if fault.code == "newer-format":
                self._fail(tree.at("format"), fault.code, f"format {fault}")
                return True
        return False

    def _fail(self, at: Position, code: str, message: str) -> None:
        self.damaged.add("include")
        self._findings.error(at, code, message)
