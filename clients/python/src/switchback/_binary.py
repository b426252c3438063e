"""Arrays and tables as NumPy's own file formats, written block by block."""

from __future__ import annotations

import io
import struct
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

from ._datasets import BLOCK_BYTES, Content

_HEADER_ALIGNMENT = 64


def dense(array: Any) -> Content:
    """An array of numbers as .npy, in row order."""
    import numpy

    dtype = array.dtype if array.dtype.kind in "biu" else _float_type(array.dtype)

    def blocks() -> Iterator[bytes]:
        yield _header(dtype.str, array.shape)
        for rows in _slices(len(array), dtype.itemsize * array[:1].size):
            yield numpy.ascontiguousarray(array[rows], dtype).tobytes()

    return Content("array", blocks)


def records(columns: Mapping[str, Any]) -> Content:
    """Columns of float64, datetime64 or UTF-8 bytes as a .npy of records."""
    import numpy

    fields = [(name, column.dtype.str) for name, column in columns.items()]
    dtype, count = numpy.dtype(fields), len(next(iter(columns.values())))

    def blocks() -> Iterator[bytes]:
        yield _header(fields, (count,))
        for rows in _slices(count, dtype.itemsize):
            block = numpy.empty(rows.stop - rows.start, dtype)
            for name, column in columns.items():
                block[name] = column[rows]
            yield block.tobytes()

    return Content("table", blocks)


def sparse(matrix: Any) -> Content:
    """A CSR matrix as scipy.sparse.save_npz writes it, less the timestamps that vary its hash."""
    import numpy

    parts = {
        "format": numpy.array(b"csr"),
        "shape": numpy.array(matrix.shape),
        "indptr": matrix.indptr,
        "indices": matrix.indices,
        "data": matrix.data,
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in parts.items():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as entry:
                numpy.save(entry, part)
    return Content("sparse matrix", lambda: iter([file.getvalue()]))


def _float_type(dtype: Any) -> Any:
    import numpy

    return numpy.dtype("<f4" if dtype.itemsize <= 4 else "<f8")


def _slices(count: int, row_bytes: int) -> Iterator[slice]:
    step = max(1, BLOCK_BYTES // max(1, row_bytes))
    return (slice(start, min(start + step, count)) for start in range(0, count, step))


def _header(descr: object, shape: tuple[int, ...]) -> bytes:
    """Version 3.0 of the header, which is in UTF-8."""
    magic = b"\x93NUMPY\x03\x00"
    text = repr({"descr": descr, "fortran_order": False, "shape": shape}).encode()
    text += b" " * (-(len(magic) + 4 + len(text) + 1) % _HEADER_ALIGNMENT) + b"\n"
    return magic + struct.pack("<I", len(text)) + text
