"""Having WeasyPrint set an HTML page, loading nothing but the page itself and our fonts."""

import logging
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from weasyprint import CSS, HTML
from weasyprint.html import UA
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from designcheck.diagnostics import ToolError
from designcheck.fonts import font_file
from designcheck.interpreter import collector_paused, with_roomy_stack
from designcheck.records import record

_FONTS = {
    f"font:{name}": font_file(name)
    for name in (
        "DejaVuSans",
        "DejaVuSans-Bold",
        "STIXGeneral",
        "STIXGeneralBol",
        "STIXGeneralItalic",
    )
}
# Relative addresses resolve against this, and so are refused like any other.
_NOWHERE = "file:///-/"
_NOTES = re.compile(rb"footnote|note\(|list-item")
_PICTURE = re.compile(r'(?<= src=")data:image/svg\+xml;base64,[\w+/=]*+(?=">)')
_VARIANT = "pdf/a-3b"
_NOTHING = b'<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'


@record
class Pdf:
    content: bytes
    missing_characters: list[str]
    # The addresses that were not loaded.
    refused: list[str]


class _OwnAssets(URLFetcher):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(allowed_protocols=("data",))
        self.refused: dict[str, None] = {}
        self._pictures: dict[str, str] = {}

    def with_short_addresses(self, page: str) -> str:
        """Half of a page is the addresses of its charts, which are slow to parse as HTML."""
        short: dict[str, str] = {}
        page = _PICTURE.sub(lambda found: short.setdefault(found[0], f"svg:{len(short)}"), page)
        self._pictures = {name: address for address, name in short.items()}
        return page

    def fetch(self, url: str, headers: dict[str, str] | None = None) -> URLFetcherResponse:
        url = self._pictures.get(url, url)
        if url in _FONTS:
            return URLFetcherResponse(url, _FONTS[url].read_bytes())
        if url.startswith("data:"):
            return super().fetch(url, headers)
        self.refused[url.removeprefix(_NOWHERE)] = None
        return URLFetcherResponse(url, _NOTHING, {"Content-Type": "image/svg+xml"})


class _Listener(logging.Handler):
    """WeasyPrint tells of its pages, and of what it cannot draw, only in its log."""

    def __init__(self, on_page: Callable[[int], None]) -> None:
        super().__init__()
        self.errors: list[str] = []
        self.missing: dict[str, None] = {}
        self._on_page = on_page

    def emit(self, record: logging.LogRecord) -> None:
        first = record.args[0] if isinstance(record.args, tuple) and record.args else None
        if record.levelno >= logging.ERROR:
            self.errors.append(record.getMessage())
        elif str(record.msg).startswith(".notdef"):
            self.missing[str(first)] = None
        elif str(record.msg).endswith("Page %d") and isinstance(first, int):
            self._on_page(first)


class _PlainHtml(HTML):  # type: ignore[misc]
    """WeasyPrint's rules for notes and markers give every element six more styles to compute."""

    def _ua_stylesheets(self, forms: bool = False) -> list[CSS]:
        return [_plain_defaults()]


@cache
def _plain_defaults() -> CSS:
    rules = re.sub(r"(?m)^::(foot)?note-.*", "", UA).replace("\n::marker", "\nli::marker")
    return CSS(string=rules)


def set_pages(
    page: bytes,
    before_drawing: Callable[[Any], None],
    finisher: Callable[[Any, Any], None],
    on_page: Callable[[int], None] = lambda page: None,
) -> Pdf:
    """As PDF/A-3b. The hooks get WeasyPrint's document, and the finisher pydyf's PDF too."""
    assets, listener = _OwnAssets(), _Listener(on_page)

    def render() -> Any:
        kind = HTML if _NOTES.search(page) else _PlainHtml
        text = assets.with_short_addresses(page.decode())
        html = kind(string=text, base_url=_NOWHERE, url_fetcher=assets)
        document = html.render(font_config=FontConfiguration(), pdf_variant=_VARIANT)
        # Those that a custom template asks for would be in no manifest.
        document.metadata.attachments = []
        before_drawing(document)
        return document.write_pdf(finisher=finisher, pdf_variant=_VARIANT)

    with _listening(listener), _with_no_clock(), collector_paused():
        content = with_roomy_stack(render)
    # A custom template may leave out a section that the contents point to.
    harmless = ("anchor", *assets.refused)
    errors = [each for each in listener.errors if not any(words in each for words in harmless)]
    if errors:
        cause = re.sub(r"data:\S+", "an address", errors[0])[:200]
        raise ToolError(
            f"part of the package could not be drawn ({cause}); check project.logo, and any "
            "custom template"
        )
    return Pdf(content, list(listener.missing), list(assets.refused))


@contextmanager
def _with_no_clock() -> Iterator[None]:
    """Where fontTools has to cut down a font, it stamps the time into it."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        del os.environ["SOURCE_DATE_EPOCH"]
        os.environ.update({} if before is None else {"SOURCE_DATE_EPOCH": before})


@contextmanager
def _listening(listener: _Listener) -> Iterator[None]:
    logger = logging.getLogger("weasyprint")
    level, propagates = logger.level, logger.propagate
    logger.setLevel(logging.INFO)
    logger.propagate = False
    logger.addHandler(listener)
    try:
        yield
    finally:
        logger.removeHandler(listener)
        logger.setLevel(level)
        logger.propagate = propagates
