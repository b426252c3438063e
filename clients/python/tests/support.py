"""What the tests share: paths, sample problems, and a proxy that records and breaks requests."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Callable, Optional
from urllib.parse import urlsplit

import pytest

ROOT = Path(__file__).resolve().parents[3]
PACKAGE = ROOT / "clients" / "python"
KEY = "a-key-for-the-python-tests"
PREFIX = "/under/a/prefix"

NEAREST = "variable x[2] >= 0\nminimize sum_squares(x - [3, -1])"

# The theorem asks for some 1e18 steps.
ENDLESS = {
    "objective": [{"type": "distance", "points": [[0, 0], [4, 0], [0, 3]]}],
    "domain": {"type": "ball", "radius": 10},
    "method": {"type": "switching"},
    "epsilon": 1e-12,
}


def require(present: bool, otherwise: str) -> None:
    """Skips the test, except in CI."""
    if not present:
        (pytest.fail if "CI" in os.environ else pytest.skip)(otherwise)


def shared(name: str) -> Path:
    path = ROOT.parent / "shared" / name
    require(path.exists(), f"{path} is absent")
    return path


def python(code: str, url: str, *options: str) -> subprocess.Popen:
    """Runs code in a new interpreter, with the service's address and key in its environment."""
    variables = {"SWITCHBACK_URL": url, "SWITCHBACK_KEY": KEY, "PYTHONPATH": str(PACKAGE / "src")}
    return subprocess.Popen(
        [sys.executable, *options, "-c", code],
        env={**os.environ, **variables},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job ignores Ctrl-C, and its children would inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@dataclass
class Call:
    method: str
    path: str
    headers: dict[str, str]
    body: bytes
    reply: bytes = b""
    reply_type: str = ""


# Stands in for the reply to a call. It gets the handler, and a function that forwards the call.
Trouble = Callable[[BaseHTTPRequestHandler, Callable[[], object]], None]


class Proxy(ThreadingHTTPServer):
    """Serves the service under PREFIX. Each POST to a path in `troubles` meets the next one."""

    def __init__(self, target: str) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.target = urlsplit(target).netloc
        self.url = f"http://127.0.0.1:{self.server_port}{PREFIX}"
        self.calls: list[Call] = []
        self.troubles: dict[str, list[Trouble]] = {}
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def posts(self, path: str) -> list[Call]:
        return [c for c in self.calls if c.method == "POST" and urlsplit(c.path).path == path]

    def __exit__(self, *error: object) -> None:
        self.shutdown()
        self.server_close()


def lose_reply(handler: BaseHTTPRequestHandler, forward: Callable[[], object]) -> None:
    forward()


def answer(status: int, headers: Optional[dict[str, str]] = None) -> Trouble:
    return lambda handler, forward: _reply(handler, status, b"<html></html>", headers or {})


class _Handler(BaseHTTPRequestHandler):
    server: Proxy

    def handle_any(self) -> None:
        assert self.path.startswith(f"{PREFIX}/api/v1")
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        path = self.path.removeprefix(f"{PREFIX}/api/v1")
        call = Call(self.command, path, dict(self.headers), body)
        self.server.calls.append(call)
        troubles = self.server.troubles.get(urlsplit(path).path)
        if troubles and call.method == "POST":
            troubles.pop(0)(self, lambda: self._forward(call))
        else:
            status = self._forward(call)
            _reply(self, status, call.reply, {"Content-Type": call.reply_type})

    do_GET = do_PUT = do_POST = do_DELETE = handle_any

    def _forward(self, call: Call) -> int:
        with closing(HTTPConnection(self.server.target)) as connection:
            connection.request(call.method, f"/api/v1{call.path}", call.body, call.headers)
            with connection.getresponse() as reply:
                call.reply, call.reply_type = reply.read(), reply.getheader("Content-Type", "")
        return reply.status

    def log_message(self, *arguments: object) -> None:
        pass


def _reply(to: BaseHTTPRequestHandler, status: int, body: bytes, headers: dict[str, str]) -> None:
    to.send_response(status)
    for name, value in {**headers, "Content-Length": str(len(body))}.items():
        to.send_header(name, value)
    to.end_headers()
    to.wfile.write(body)
