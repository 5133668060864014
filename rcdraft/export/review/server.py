"""The server of `rcdraft watch`. It answers this machine alone, from memory, with what the last good build wrote."""

from __future__ import annotations

import json
import mimetypes
import secrets
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import TCPServer
from urllib.parse import unquote

from rcdraft.export.review.rendering import asset, render

HOST, PAGE = "127.0.0.1", "index.html"
_DEFAULT_PORT = 80  # which a browser leaves out of the host's name
_HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Content-Security-Policy": "frame-ancestors 'none'",
}


@dataclass(frozen=True)
class _State:
    """Replaced whole, so that a request never sees half of a build. `build` tells a page that it is out of date.

    `previews` are among the files, while a build is under way.
    """

    files: Mapping[str, bytes]
    build: str = ""
    faults: tuple[str, ...] = ()
    busy: bool = False
    previews: tuple[str, ...] = ()


def _with_live_script(page: bytes, build: str) -> bytes:
    before, end, after = page.rpartition(b"</body>")
    live = f'<style>{asset("live.css")}</style><script data-build="{build}">{asset("live.js")}</script>'
    return before + live.encode() + end + after


class _Handler(BaseHTTPRequestHandler):
    server: ReviewServer
    timeout = 30

    def _answer(self) -> tuple[HTTPStatus, str, bytes]:
        # Another site's name, pointed at this machine, must not be able to read the drawings.
        hosts = self.headers.get_all("Host", [])
        if len(hosts) != 1 or hosts[0].lower() not in self.server.hosts:
            return HTTPStatus.FORBIDDEN, "text/plain", f"Open {self.server.url}\n".encode()
        state, name = self.server.state, unquote(self.path.partition("?")[0]).removeprefix("/") or PAGE
        if name == "status":
            heading = "The project cannot be built."
            if state.build:
                heading += " This is the last good drawing."
            status = {"build": state.build, "busy": state.busy, "heading": heading, "faults": state.faults}
            status["previews"] = state.previews
            return HTTPStatus.OK, "application/json", json.dumps(status).encode()
        if name == PAGE:
            return HTTPStatus.OK, "text/html; charset=utf-8", _with_live_script(state.files[PAGE], state.build)
        if name in state.files:
            return HTTPStatus.OK, mimetypes.guess_type(name)[0] or "application/octet-stream", state.files[name]
        return HTTPStatus.NOT_FOUND, "text/plain", b"rcdraft wrote no such file.\n"

    def do_GET(self) -> None:
        status, kind, content = self._answer()
        self.send_response(status)
        for name, value in {"Content-Type": kind, "Content-Length": str(len(content)), **_HEADERS}.items():
            self.send_header(name, value)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(content)

    do_HEAD = do_GET

    def log_message(self, format: str, *args: object) -> None:
        """The page asks several times a second."""


class ReviewServer(ThreadingHTTPServer):
    """Port 0 is any free one. Raises OSError if the port is taken."""

    # On Windows this option would let two servers share a port.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, port: int, name: str) -> None:
        super().__init__((HOST, port), _Handler)
        port = self.server_address[1]
        self.url = f"http://{HOST}:{port}/"
        self.hosts = [host if port == _DEFAULT_PORT else f"{host}:{port}" for host in (HOST, "localhost")]
        self.state = _State({PAGE: render("waiting.html", name=name)})

    def server_bind(self) -> None:
        """Without HTTPServer's look-up of this machine's name, which can take seconds."""
        TCPServer.server_bind(self)

    def handle_error(self, request: object, client_address: object) -> None:
        if not isinstance(sys.exception(), ConnectionError | TimeoutError):
            super().handle_error(request, client_address)  # type: ignore[arg-type]

    def building(self) -> None:
        self.state = replace(self.state, busy=True)

    def previewing(self, pictures: Sequence[str]) -> None:
        """With SVG pictures, for the page to show until the build is done."""
        named = {f"preview/{secrets.token_hex(4)}.svg": picture.encode() for picture in pictures}
        self.state = replace(self.state, files={**self.state.files, **named}, previews=tuple(named))

    def showing(self, files: Mapping[str, bytes]) -> None:
        """The new page, while the other formats are still being written."""
        self.state = _State(files, secrets.token_hex(8), busy=True)

    def built(self, files: Mapping[str, bytes]) -> None:
        self.state = _State(files, self.state.build)

    def refused(self, faults: Sequence[str]) -> None:
        self.state = replace(self.state, faults=tuple(faults), busy=False, previews=())
