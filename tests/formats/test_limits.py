"""Time and memory grow with a file's content, up to stated limits, and no global state changes."""

import gzip
import tracemalloc
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openpyxl
import pyarrow
import pyarrow.parquet
import pytest

import negweights as nw
from formats.helpers import FILES, arcs_of
from negweights._io import files, workbook

ROWS = [("u", "v", "w"), (1, 2, 3), (2, 1, -4)]


def peak_of(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def save(path, far_rows=0):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for row in range(1, far_rows + 1):
        book.active[f"XFD{row}"].number_format = "0.00"
    book.save(path)
    return path


@pytest.mark.parametrize("start", [b'{"nodes": [', b"<graphml>", b"1 2 3\n"])
def test_a_gigabyte_in_a_megabyte_is_refused_in_little_memory(load, start):
    content = gzip.compress(start) + gzip.compress(b" " * 2**20) * 1024

    def refuse():
        with pytest.raises(ValueError, match="expands beyond the limit of 128 MiB and 200 times"):
            load(content)

    assert peak_of(refuse) < 2**25


def test_a_file_may_pass_one_of_the_two_limits(load, monkeypatch):
    padded = gzip.compress(FILES["g.graphml"].replace("\n", " " * 10**5).encode())
    assert load(padded).num_arcs == 5
    monkeypatch.setattr(files, "MAX_UNPACKED", 10)
    assert load(gzip.compress(FILES["g.graphml"].encode())).num_arcs == 5


@pytest.mark.parametrize("suffix", ["xlsx", "npz", "parquet"])
def test_archives_have_the_same_limit(tmp_path, monkeypatch, suffix):
    path, zeros = tmp_path / f"g.{suffix}", np.zeros(10**6, int)
    if suffix == "xlsx":
        with zipfile.ZipFile(save(path), "a", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/padding.xml", b" " * 10**7)
    elif suffix == "npz":
        np.savez_compressed(path, tails=zeros, heads=zeros, weights=zeros, num_nodes=1)
    else:
        nw.write(nw.Graph(zeros, zeros), path)
    assert nw.read(path).num_arcs
    monkeypatch.setattr(files, "MAX_UNPACKED", 2**20)
    with pytest.raises(ValueError, match="expands beyond the limit"):
        nw.read(path)


@pytest.mark.parametrize("kind", ["text", "list", "struct", "category"])
def test_text_that_parquet_holds_once_counts_at_each_use(tmp_path, kind):
    def read(length):
        rows = np.arange(2000, dtype=np.int32)
        note = pyarrow.DictionaryArray.from_arrays(0 * rows, ["x" * length])
        if kind == "list":
            note = pyarrow.ListArray.from_arrays([*rows, len(rows)], note)
        elif kind == "struct":
            note = pyarrow.StructArray.from_arrays([rows, note], ["row", "text"])
        table, path = pyarrow.table({"u": rows, "v": rows, "note": note}), tmp_path / "g.parquet"
        pyarrow.parquet.write_table(table, path, store_schema=kind == "category")
        return nw.read(path)

    assert read(100).num_arcs == 2000
    with pytest.raises(ValueError, match="expands beyond the limit"):
        read(10**5)


def test_a_workbook_costs_what_its_filled_cells_do(tmp_path, monkeypatch):
    path = save(tmp_path / "g.xlsx", far_rows=1000)
    assert arcs_of(nw.read(path)) == ROWS[1:]
    assert peak_of(lambda: nw.read(path)) < 2**23
    monkeypatch.setattr(workbook, "MAX_CELLS", 8)
    with pytest.raises(ValueError, match="limit of 8 cells"):
        nw.read(path)


def test_workbooks_on_several_threads_leave_the_warnings_alone(tmp_path, monkeypatch):
    path, before = save(tmp_path / "g.xlsx"), list(warnings.filters)
    with monkeypatch.context() as patch, ThreadPoolExecutor(4) as threads:
        patch.delattr(warnings, "catch_warnings")
        assert all(arcs_of(graph) == ROWS[1:] for graph in threads.map(nw.read, [path] * 12))
    assert warnings.filters == before


def test_a_long_quoted_cell(load):
    shape = "LINESTRING (" + "1.5 2.5, " * 50_000 + ")"
    assert load(f'u,v,shape\n1,2,"{shape}"').to_networkx()[1][2] == {"shape": shape}
