"""The workbook, read back by openpyxl, matches the JSON result."""

import io
import json
from importlib.util import find_spec
from urllib.request import ProxyHandler, Request, build_opener

from support import KEY, require

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
SITES = ["=1+1", " padded ", "a/b", "007", "<é&>", "_x0041_", "bell\a"]
NEEDS = {"site": SITES * 2, "week": [1] * 7 + [2] * 7, "need": list(range(1, 15))}

PLAN = {
    "model": [
        'let need = index(t, ["site", "week"]).need',
        "variable make[rows(need)] >= 0",
        "variable MAKE[2, 3] >= 1",
        "variable summary >= 3",
        "minimize sum(make) + sum(MAKE) + summary",
        "subject to",
        "  cover: 3 * make >= need",
        "  total: sum(make) <= 1000",
    ],
    "data": {"t": {"table": NEEDS}},
}


def fetch(url, accept="application/json", body=None):
    request = Request(url, body, {"Accept": accept, "Authorization": f"Bearer {KEY}"})
    with build_opener(ProxyHandler({})).open(request) as answer:
        return answer.read()


def test_a_workbook_matches_the_result(url):
    require(find_spec("openpyxl") is not None, "openpyxl is not installed")
    from openpyxl import load_workbook
    from openpyxl.utils.escape import unescape

    job = json.loads(fetch(f"{url}/api/v1/jobs?wait=60", body=json.dumps(PLAN).encode()))
    result = job["result"]
    book = load_workbook(io.BytesIO(fetch(f"{url}/api/v1/jobs/{job['id']}/result", WORKBOOK)))
    sheets = {sheet.title: list(sheet.values) for sheet in book}

    assert list(sheets) == ["Summary", "make", "MAKE (2)", "summary (2)", "Constraints"]
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    summary = dict(sheets["Summary"])
    assert (summary["Status"], summary["Objective"]) == ("OPTIMAL", result["objective"])

    header, *rows = sheets["make"]
    assert header == ("site", "week", "value")
    keys = [(site, week) for week in "12" for site in SITES]
    assert [(unescape(site), week) for site, week, _ in rows] == keys
    assert [value for *_, value in rows] == list(result["values"]["make"].values())
    assert [list(row[1:]) for row in sheets["MAKE (2)"][1:]] == result["values"]["MAKE"]

    header, *rows = sheets["Constraints"]
    assert header[:4] == ("constraint", "site", "week", "label")
    fields = ["values", "limits", "slacks", "binding", "multipliers"]
    assert [(row[0], *row[4:]) for row in rows] == [
        (each["name"], *figures)
        for each in result["constraints"]
        for figures in zip(*(each[field] for field in fields))
    ]
