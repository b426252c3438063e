"""Connections that stay open between requests."""

from __future__ import annotations

import base64
import os
import selectors
import time
from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from email.message import Message
from http.client import HTTPConnection, HTTPSConnection
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit
from urllib.request import getproxies, proxy_bypass

# The service closes a connection after 30 s of silence.
_LONGEST_IDLE_SECONDS = 20


@dataclass(frozen=True)
class Reply:
    status: int
    reason: str
    headers: Message
    body: bytes


class Connections:
    """The idle connections to one address. Threads may share them. No redirect is followed."""

    def __init__(self, url: str, timeout: float) -> None:
        self._idle: deque[tuple[HTTPConnection, int, float]] = deque()
        self._url, self._timeout = url, timeout
        self._address = urlsplit(url)
        self._proxy = _proxy_for(self._address)

    def exchange(
        self, method: str, path: str, body: bytes | Iterable[bytes] | None,
        headers: Mapping[str, str],
    ) -> Reply:
        target = self._address.path + path
        if self._proxy and self._address.scheme == "http":
            target, headers = self._url + path, {**headers, **_credentials(self._proxy)}
        connection = self._take() or self._open()
        try:
            connection.request(method, target, body, headers)
            with connection.getresponse() as response:
                reply = Reply(response.status, response.reason, response.msg, response.read())
        except BaseException:
            connection.close()
            raise
        if connection.sock is not None:
            self._idle.append((connection, os.getpid(), time.monotonic()))
        return reply

    def close(self) -> None:
        while entry := self._pop():
            entry[0].close()

    __del__ = close

    def __reduce__(self) -> tuple[Any, ...]:
        return Connections, (self._url, self._timeout)

    def _pop(self) -> tuple[HTTPConnection, int, float] | None:
        try:
            return self._idle.pop()
        except IndexError:
            return None

    def _take(self) -> HTTPConnection | None:
        """A forked process shares its parent's sockets, so it must not use them."""
        while entry := self._pop():
            connection, process, since = entry
            fresh = process == os.getpid() and time.monotonic() - since < _LONGEST_IDLE_SECONDS
            if fresh and not _was_closed(connection):
                return connection
            connection.close()
        return None

    def _open(self) -> HTTPConnection:
        peer, secure = self._proxy or self._address, self._address.scheme == "https"
        kind = HTTPSConnection if secure or peer.scheme == "https" else HTTPConnection
        connection: HTTPConnection = kind(_host(peer), timeout=self._timeout)
        if self._proxy and secure:
            connection.set_tunnel(_host(self._address), headers=_credentials(self._proxy))
        return connection


def _was_closed(connection: HTTPConnection) -> bool:
    """An idle connection has nothing to read but its end."""
    with getattr(selectors, "PollSelector", selectors.SelectSelector)() as selector:
        selector.register(connection.sock, selectors.EVENT_READ)
        return bool(selector.select(0))


def _proxy_for(address: SplitResult) -> SplitResult | None:
    """The environment's proxy, which could not reach this machine's loopback interface."""
    if address.hostname in ("localhost", "127.0.0.1", "::1") or proxy_bypass(_host(address)):
        return None
    proxy = getproxies().get(address.scheme)
    return urlsplit(proxy if "://" in proxy else f"http://{proxy}") if proxy else None


def _host(address: SplitResult) -> str:
    return address.netloc.rpartition("@")[2]


def _credentials(proxy: SplitResult) -> dict[str, str]:
    if proxy.username is None:
        return {}
    pair = f"{unquote(proxy.username)}:{unquote(proxy.password or '')}"
    return {"Proxy-Authorization": "Basic " + base64.b64encode(pair.encode()).decode()}
