"""The tests run against the packaged jar, which they start with a key and an empty store."""

import os
import socket
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
from support import KEY, ROOT, Proxy, require

import switchback


@pytest.fixture(scope="session")
def url(tmp_path_factory: pytest.TempPathFactory) -> Iterator[str]:
    """SWITCHBACK_TEST_URL names a running service to use instead. It must know `KEY`."""
    if running := os.environ.get("SWITCHBACK_TEST_URL"):
        yield running
        return
    jar = ROOT / "target" / "switchback.jar"
    require(jar.exists(), "Build the jar first: ./mvnw package -DskipTests")
    folder = tmp_path_factory.mktemp("service")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = ["java", "-jar", jar, f"--server.port={port}", f"--switchback.api-keys=ada:{KEY}"]
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
    try:
        _await_health(f"http://127.0.0.1:{port}", process, folder / "log")
        yield f"http://127.0.0.1:{port}"
    finally:
        process.kill()
        process.wait()


def _await_health(address: str, process: subprocess.Popen, log: Path) -> None:
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        try:
            build_opener(ProxyHandler({})).open(f"{address}/actuator/health").close()
            return
        except OSError:
            time.sleep(0.2)
    pytest.fail(f"The service did not start:\n{log.read_text()}")


@pytest.fixture
def proxy(url: str) -> Iterator[Proxy]:
    with Proxy(url) as running:
        yield running


@pytest.fixture
def client(proxy: Proxy) -> switchback.Client:
    return switchback.Client(proxy.url, KEY)
