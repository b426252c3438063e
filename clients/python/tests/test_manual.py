"""The manual's Python runs and prints what it shows, from a checkout and once installed."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx
from support import KEY, PACKAGE, ROOT

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)
DECIMAL = re.compile(r"-?\d+\.(\d+)")
PAGES = [
    "README.md", "clients/python/README.md", "docs/tutorial.md", "docs/python.md", "docs/cvxpy.md",
    "docs/verifier.md"
]


def examples(page: str, url: str) -> list[tuple[str, str]]:
    """Each block of Python, with the block of text that follows it."""
    text = (ROOT / page).read_text("utf-8").replace("http://localhost:8080", url)
    blocks = BLOCK.findall(text) + [("", "")]
    return [
        (code, shown if after == "text" else "")
        for (kind, code), (after, shown) in zip(blocks, blocks[1:])
        if kind == "python"
    ]


def assert_shows(shown: str, printed: str) -> None:
    """Numbers hold to a unit of the last digit shown."""
    assert DECIMAL.sub("#", printed).split() == DECIMAL.sub("#", shown).split(), printed
    for real, number in zip(DECIMAL.finditer(printed), DECIMAL.finditer(shown)):
        unit = 1.001 * 10.0 ** -len(number[1])
        assert float(real[0]) == approx(float(number[0]), abs=unit), printed


@pytest.fixture(autouse=True)
def environment(url: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("SWITCHBACK_URL", url)
    monkeypatch.setenv("SWITCHBACK_KEY", KEY)
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.filterwarnings("ignore::switchback.SwitchbackWarning")
def test_a_page_prints_what_it_shows(page: str, url: str, capsys: pytest.CaptureFixture) -> None:
    names: dict[str, object] = {}
    assert any(shown for _, shown in examples(page, url))
    for code, shown in examples(page, url):
        exec(compile(code, page, "exec"), names)
        assert_shows(shown, capsys.readouterr().out)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_runs_the_readme(source: str, url: str, tmp_path: Path) -> None:
    def run(*command: object) -> str:
        done = subprocess.run(list(map(str, command)), cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    # A copy keeps build files out of the checkout, and has its uncommitted changes too.
    copy = tmp_path / "repository"
    litter = shutil.ignore_patterns(".*_cache", "__pycache__", "build", "*.egg-info")
    shutil.copytree(PACKAGE, copy / "clients" / "python", ignore=litter)
    pip = [sys.executable, "-m", "pip", "--isolated", "--no-cache-dir"]
    offline = ["--no-index", "--no-build-isolation"]
    if source == "wheel":
        run(*pip, "wheel", *offline, copy / "clients" / "python")
        (package,) = map(str, tmp_path.glob("switchback-*-py3-none-any.whl"))
    else:
        git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.com"]
        for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
            run(*git, *step)
        package = f"git+{copy.as_uri()}#subdirectory=clients/python"
    run(*pip, "install", *offline, "--target", "site", package)
    shutil.rmtree(copy)

    assert (tmp_path / "site" / "switchback" / "py.typed").exists()
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    code, shown = examples("README.md", url)[0]
    check = f"assert switchback.__file__.startswith({str(tmp_path / 'site') + os.sep!r})"
    program = f"import sys; sys.path.insert(0, {str(tmp_path / 'site')!r})\n{code}\n{check}"
    assert_shows(shown, run(sys.executable, "-I", "-c", program))


def test_the_tutorial_shows_its_model_files() -> None:
    blocks = BLOCK.findall((ROOT / "docs" / "tutorial.md").read_text("utf-8"))
    names = ("rent", "frontier", "plan")
    files = [ROOT / "examples" / "tutorial" / f"{name}.model" for name in names]
    assert [text for kind, text in blocks if kind == "model"] == [f.read_text() for f in files]
