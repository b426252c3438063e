"""Solves a problem and prints the answer: solve.py problem.json [http://localhost:8080]

If the service has keys, put yours in SWITCHBACK_KEY.
"""

import json
import os
import sys
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen


def call(url, body=None):
    headers = {"Content-Type": "application/json"}
    if key := os.environ.get("SWITCHBACK_KEY"):
        headers["Authorization"] = f"Bearer {key}"
    try:
        with urlopen(Request(url, body, headers)) as reply:
            return json.load(reply)
    except HTTPError as refusal:
        faults = json.load(refusal)["errors"]
        sys.exit("\n".join(f"{each['pointer']} {each['detail']}" for each in faults))
    except URLError as failure:
        sys.exit(f"{url} does not answer: {failure.reason}")


def solve(path, service="http://localhost:8080"):
    jobs = f"{service.rstrip('/')}/api/v1/jobs"
    job = call(jobs, Path(path).read_bytes())
    while job["state"] in ("QUEUED", "RUNNING"):
        job = call(f"{jobs}/{job['id']}?wait=30")
    return job["result"] or sys.exit(job["error"] or "The job was cancelled before it ran.")


if __name__ == "__main__":
    result = solve(*sys.argv[1:]) if len(sys.argv) in (2, 3) else sys.exit(__doc__)
    print(result["status"], "objective", result["objective"], "bound", result["lowerBound"])
    for name, value in zip(result["variables"] or range(len(result["x"])), result["x"]):
        print(name, value)
