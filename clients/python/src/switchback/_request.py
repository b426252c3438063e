"""A model, its data and its options as one request."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Union

from ._data import Encoder, finite
from ._errors import ModelError, ServiceError
from ._http import Transport

Model = Union[str, Sequence[str], "os.PathLike[str]", Mapping[str, Any]]
Options = Mapping[str, Any]
Grid = Mapping[str, Iterable[float]]
Cases = Sequence[Mapping[str, object]]


def fields_of(model: Model) -> Mapping[str, Any]:
    if isinstance(model, os.PathLike):
        model = Path(model).expanduser().read_text("utf-8-sig")
    elif isinstance(model, str) and model.endswith((".model", ".json")) and os.path.isfile(model):
        return fields_of(Path(model))
    if isinstance(model, str) and model.lstrip().startswith("{"):
        return dict(json.loads(model))
    return model if isinstance(model, Mapping) else {"model": model}


def encode(
    encoder: Encoder, fields: Options, sweep: Grid | None, data: Mapping[str, object]
) -> dict[str, Any]:
    """Data may be called `cases` or `callback` too: it is never a list of dicts, or a URL."""
    fields, data = dict(fields), dict(data)
    listed, url = data.get("cases"), data.get("callback")
    if isinstance(listed, (list, tuple)) and all(isinstance(each, Mapping) for each in listed):
        fields["cases"] = data.pop("cases")
    if isinstance(url, str) and url.lower().startswith(("http://", "https://")):
        fields["callback"] = data.pop("callback")
    data, cases = {**(fields.pop("data", None) or {}), **data}, fields.pop("cases", None)
    request: dict[str, Any] = encoder.problem(fields)
    # The data and its cases are encoded together, since one's row numbers may label another's.
    values = {**data}
    for k, case in enumerate(cases or ()):
        values.update({f"cases[{k}].{name}": value for name, value in case.items()})
    encoded = encoder.data(values)
    if data:
        request["data"] = {name: encoded[name] for name in data}
    if cases is not None:
        request["cases"] = [
            {name: encoded[f"cases[{k}].{name}"] for name in case} for k, case in enumerate(cases)
        ]
    if sweep is not None:
        request["sweep"] = {
            name: [finite(value, f"A value of {name}") for value in values]
            for name, values in sweep.items()
        }
    return request


def send(
    transport: Transport, method: str, path: str, request: Options,
    headers: Mapping[str, str] | None = None, model: object = None,
) -> dict[str, Any]:
    """The answer. A fault in the formulas is shown in `model`, or else in the request's own."""
    try:
        return dict(transport.call(method, path, request, headers))
    except ServiceError as error:
        if error.status != 422:
            raise
        lines: Any = model or request.get("model") or ""
        text = lines if isinstance(lines, str) else "\n".join(map(str, lines))
        raise ModelError(error.status, error.faults, text) from None
