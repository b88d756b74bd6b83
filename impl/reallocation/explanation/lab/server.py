"""The lab over HTTP: the editor at `/`, and `/run` and `/draft` for it to post to."""

import json
import sys
import traceback
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Lock
from typing import Any

import msgspec

from ...errors import InputError
from ...files.api import dumps
from ...instance import Instance
from ..page import Json
from .drafts import Changes, keep
from .editor import Request, editor_page, lesson

MOST_BYTES = 2**20
_HOST = "127.0.0.1"
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline'; img-src data:; connect-src 'self'",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


class Lab(ThreadingHTTPServer):
    """Threads keep a browser's idle connections from blocking. Runs take turns."""

    def __init__(self, opened: Instance, port: int) -> None:
        lesson(Request(dumps(opened)))  # so that it never opens on what it cannot show
        self.opened, self.running = opened, Lock()
        try:
            super().__init__((_HOST, port), _Handler)
        except OSError as error:
            raise InputError(f"--port {port}: {error.strerror}. Port 0 picks a free one") from error
        self.address = f"http://{_HOST}:{self.server_port}/"
        # A browser leaves out port 80.
        names = (_HOST, "localhost")
        self.hosts = {f"{name}:{self.server_port}".removesuffix(":80") for name in names}

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a tab that was closed is no fault
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Lab
    timeout = 30

    def do_GET(self) -> None:
        if self._admits("/"):
            self._send(HTTPStatus.OK, "text/html", editor_page(self.server.opened))

    def do_POST(self) -> None:
        if not self._admits("/run", "/draft"):
            return
        length = self.headers.get("Content-Length", "")
        if not (length.isascii() and length.isdigit() and len(length) < 20):
            self._refuse(HTTPStatus.LENGTH_REQUIRED, "the request must give its length")
        elif int(length) > MOST_BYTES:
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "the lab takes at most 1 MiB")
        else:
            self._answer(self.rfile.read(int(length)))

    def _admits(self, *paths: str) -> bool:
        """Another site's page shows itself in Origin or, if it renames this machine, in Host."""
        hosts, origin = self.server.hosts, self.headers.get("Origin")
        own_origins = (None, *(f"http://{host}" for host in hosts))
        if self.headers.get("Host", "").lower() not in hosts or origin not in own_origins:
            self._refuse(HTTPStatus.FORBIDDEN, f"the lab answers only {self.server.address}")
        elif self.path.partition("?")[0] not in paths:
            self._refuse(HTTPStatus.NOT_FOUND, "there is nothing here")
        else:
            return True
        return False

    def _answer(self, body: bytes) -> None:
        made: Json = {}
        try:
            if self.path.startswith("/draft"):
                keep(msgspec.json.decode(body, type=Changes))
            else:
                with self.server.running:
                    made = lesson(msgspec.json.decode(body, type=Request))
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            self._refuse(HTTPStatus.BAD_REQUEST, f"request: {error}")
        except OSError as error:
            self._refuse(HTTPStatus.OK, f"{error.filename}: {error.strerror}")
        except InputError as error:
            # A bad edit is an everyday answer. A browser would log any other status as an error.
            self._refuse(HTTPStatus.OK, *error.problems)
        except Exception as error:
            traceback.print_exc()
            self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, f"a fault of ours: {error!r}")
        else:
            self._send_json(HTTPStatus.OK, made)

    def _refuse(self, status: HTTPStatus, *problems: str) -> None:
        self._send_json(status, {"problems": problems})

    def _send_json(self, status: HTTPStatus, value: Json) -> None:
        self._send(status, "application/json", json.dumps(value))

    def _send(self, status: HTTPStatus, kind: str, text: str) -> None:
        body = text.encode()
        self.send_response(status)
        own = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(body))}
        for name, value in (own | _HEADERS).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal keeps showing the address."""
