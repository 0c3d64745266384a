"""Saves the trips of a CSV file in the ways that pandas and pyarrow have, and gives the files' paths."""
import decimal
import json
import sys
from pathlib import Path

import pandas as pd
import pyarrow as pa

source = Path(json.load(sys.stdin))
times = ["tpep_pickup_datetime", "tpep_dropoff_datetime"]
trips = pd.read_csv(source, parse_dates=times)
paths = []


def path(name):
    paths.append(str(source.parent / name))
    return paths[-1]


def zoned(zone):
    return trips.assign(**{name: trips[name].dt.tz_localize("America/New_York").dt.tz_convert(zone) for name in times})


trips.to_feather(path("lz4.feather"))
trips.to_feather(path("zstd.feather"), compression="zstd", chunksize=7)
zoned("Europe/Berlin").assign(
    fare_amount=[decimal.Decimal(f"{fare:.2f}") for fare in trips.fare_amount],
    trip_distance=trips.trip_distance.astype("float32"),
    passenger_count=trips.passenger_count.astype("Int8"),
    payment_type=pd.Categorical(trips.payment_type.map({1: "CRD", 2: "CSH"})),
    day=trips[times[0]].dt.date,
    stops=[[1, 2]] * len(trips),
).to_feather(path("typed.feather"))
trips.to_json(path("records.json"), orient="records", indent=2, date_format="iso")
trips.to_csv(path("trips.csv.zip"), index=False)
zoned("America/Chicago").to_parquet(path("chicago.parquet"))
zoned("US/Eastern").to_parquet(path("int96.parquet"), use_deprecated_int96_timestamps=True)
trips.assign(
    **{name: trips[name].dt.tz_localize("UTC") for name in times}, loaded=zoned("Asia/Tokyo")[times[0]]
).to_parquet(path("utc.parquet"))
table = pa.Table.from_pandas(trips)
with pa.ipc.new_stream(path("lz4.arrows"), table.schema, options=pa.ipc.IpcWriteOptions(compression="lz4")) as stream:
    stream.write_table(table, max_chunksize=7)
json.dump(paths, sys.stdout)
