"""Requires that four programs read an export as the table that it was made from.

usage: compare_export.py TABLE.tsv.gz EXPORT    where EXPORT.parquet and EXPORT.arrow exist
An EXPORT that ends in .events has the lines of service_log as nested events.
"""

import gzip
import sys
from collections import Counter
from collections.abc import Callable
from datetime import datetime, timedelta, timezone

import duckdb
import pandas
import polars
import pyarrow
import pyarrow.ipc
import pyarrow.parquet

Value = datetime | int | float | bool | str | None

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
TYPES: dict[str, tuple[pyarrow.DataType, Callable[[str], Value]]] = {
    "time": (pyarrow.timestamp("us", "UTC"), lambda cell: EPOCH + timedelta(microseconds=int(cell))),
    "int": (pyarrow.int32(), int),
    "long": (pyarrow.int64(), int),
    "double": (pyarrow.float64(), float),
    "bool": (pyarrow.bool_(), lambda cell: cell == "1"),
    "string": (pyarrow.string(), str),
}


def read_source(path: str, names: list[str]) -> pyarrow.Table:
    with gzip.open(path, "rt", encoding="utf-8", newline="\n") as file:
        header, *rows = (line.removesuffix("\n").split("\t") for line in file)
    columns = []
    for heading, cells in zip(header, zip(*rows), strict=True):
        kind = heading.split(":")[1]
        arrow_type, parse = TYPES[kind.rstrip("?")]
        columns.append(pyarrow.array([None if kind.endswith("?") and not cell else parse(cell) for cell in cells], arrow_type))
    return pyarrow.table(columns, names=names)


def require_equal(reader: str, found: pyarrow.Table, source: pyarrow.Table) -> None:
    for name in source.column_names:
        column, expected = found[name], source[name]
        # Each program has its own type for strings, and its own name for UTC.
        if pyarrow.types.is_large_string(column.type) or pyarrow.types.is_string_view(column.type):
            column = column.cast(pyarrow.string())
        if pyarrow.types.is_timestamp(column.type) and column.type.tz == "Etc/UTC":
            column = column.cast(pyarrow.timestamp(column.type.unit, "UTC"))
        assert column.equals(expected), f"{reader} reads {name} otherwise, as {column.type}"


def compare_events(table: str, parquet: str, arrow: str) -> None:
    lines = read_source(table, ["time", "pod", "level", "logger", "line", "trace", "span", "message"]).to_pylist()
    expected = [
        {
            "Time": line["time"],
            "Level": line["level"],
            "Context": {"Pod": line["pod"], "Logger": line["logger"], "Line": line["line"]},
            "Tags": [("trace", line["trace"]), ("span", line["span"])],
            "Payload": line["message"].encode(),
        }
        for line in lines
    ]
    readers = {
        "pyarrow, Parquet": pyarrow.parquet.read_table(parquet),
        "pyarrow, Arrow": pyarrow.ipc.open_file(arrow).read_all(),
        "polars, Parquet": polars.read_parquet(parquet).to_arrow(),
        "polars, Arrow": polars.read_ipc(arrow).to_arrow(),
        "DuckDB": pyarrow.table(duckdb.read_parquet(parquet).arrow()),
    }
    for reader, found in readers.items():
        rows = found.to_pylist()
        # Some versions of polars have a map as a list of structs.
        for row in rows:
            row["Tags"] = [tuple(tag.values()) if isinstance(tag, dict) else tag for tag in row["Tags"]]
        assert rows == expected, f"{reader} reads the events otherwise"
    print(f"{parquet}: {len(expected)} events are the same in pyarrow, polars and DuckDB")


def main(table: str, export: str) -> None:
    parquet, arrow = f"{export}.parquet", f"{export}.arrow"
    if export.endswith(".events"):
        compare_events(table, parquet, arrow)
        return

    source = read_source(table, pyarrow.parquet.read_schema(parquet).names)
    frame = pandas.read_parquet(parquet, dtype_backend="numpy_nullable")
    duckdb.sql("SET TimeZone = 'UTC'")
    require_equal("pyarrow", pyarrow.parquet.read_table(parquet), source)
    require_equal("pyarrow", pyarrow.ipc.open_file(arrow).read_all(), source)
    require_equal("pandas", pyarrow.Table.from_pandas(frame), source)
    require_equal("polars", polars.read_parquet(parquet).to_arrow(), source)
    require_equal("polars", polars.read_ipc(arrow).to_arrow(), source)
    require_equal("DuckDB", pyarrow.table(duckdb.read_parquet(parquet).arrow()), source)

    key = next((field.name for field in source.schema if field.type == pyarrow.string()), source.column_names[-1])
    middle = source["Time"][len(source) // 2].as_py()
    counts = Counter(value for time, value in zip(source["Time"].to_pylist(), source[key].to_pylist()) if time >= middle)
    query = f"SELECT \"{key}\", count(*) FROM '{parquet}' WHERE Time >= '{middle.isoformat()}' GROUP BY 1"
    assert dict(duckdb.sql(query).fetchall()) == counts
    assert dict(polars.read_ipc(arrow).filter(polars.col("Time") >= middle).group_by(key).len().rows()) == counts
    assert frame[frame["Time"] >= middle].groupby(key).size().to_dict() == counts
    print(f"{export}: {len(source)} rows are the same in pyarrow, pandas, polars and DuckDB")


if __name__ == "__main__":
    main(*sys.argv[1:])
