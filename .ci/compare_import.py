"""Has pandas and polars write a table in each format, and requires that an import of it is exported as that table.

usage: compare_import.py TABLE.tsv.gz COMMAND...    where COMMAND runs the tool. It writes into the current folder.
"""

import gzip
import json
import subprocess
import sys
from collections.abc import Callable

import pandas
import polars
import pyarrow
import pyarrow.parquet
from compare_export import read_source


def main(table: str, *tool: str) -> None:
    with gzip.open(table, "rt", encoding="utf-8") as file:
        source = read_source(table, [heading.split(":")[0] for heading in file.readline().split("\t")])
    frame, other = source.to_pandas(), polars.DataFrame(source)
    writers: dict[str, Callable[[str], object]] = {
        "pandas.csv": lambda path: frame.to_csv(path, index=False),
        "pandas.jsonl": lambda path: frame.to_json(path, orient="records", lines=True, date_format="iso", date_unit="us"),
        "pandas.parquet": frame.to_parquet,
        "pandas.arrow": frame.to_feather,
        "polars.csv": other.write_csv,
        "polars.jsonl": other.write_ndjson,
        "polars.parquet": other.write_parquet,
        "polars.arrow": other.write_ipc,
    }
    for path, write in writers.items():
        write(path)
        subprocess.run([*tool, "import", path, "-o", "table.rlv"], check=True, stdout=subprocess.DEVNULL)
        subprocess.run([*tool, "export", "table.rlv", "-o", "back.parquet"], check=True)
        found = pyarrow.parquet.read_table("back.parquet")
        assert found.column_names == source.column_names, f"{path} has other columns"
        for name in source.column_names:
            expected = source[name]
            if path == "pandas.jsonl" and pyarrow.types.is_floating(expected.type):
                # pandas writes JSON with ten places, which changes some doubles.
                with open(path, encoding="utf-8") as file:
                    expected = pyarrow.chunked_array([[json.loads(line)[name] for line in file]], expected.type)
            # Text does not tell the width of a number, and pandas makes doubles of integers that have nulls.
            is_number = pyarrow.types.is_integer(found[name].type) or pyarrow.types.is_floating(found[name].type)
            column = found[name].cast(expected.type) if is_number and expected.type != pyarrow.string() else found[name]
            assert column.equals(expected), f"{path} has {name} otherwise, as {column.type}"
    print(f"{table}: {len(source)} rows come back from pandas {pandas.__version__} and polars {polars.__version__}")


main(*sys.argv[1:])
