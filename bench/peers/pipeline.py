"""What `ingest` and `train` do, as a Python user would write it for one known layout.

It writes the three tiers under the same rules, then fits and tests the forest and the boosted trees on the same features
at the same settings. It leaves out taxilab's linear model, personas, intervals and errors by segment.
"""

import os
import tempfile

import duckdb
import lightgbm
import numpy as np
from common import folder, serve, settings, threads, timed

TYPED = """SELECT filename AS source_file, tpep_pickup_datetime AS pickup_at, tpep_dropoff_datetime AS dropoff_at,
    trip_distance AS distance_miles, passenger_count::INT AS passengers, VendorID::INT AS vendor,
    RatecodeID::INT AS rate_code, payment_type::INT AS payment_type, store_and_fwd_flag = 'Y' AS store_and_forward,
    PULocationID::INT AS pickup_zone_id, DOLocationID::INT AS dropoff_zone_id, fare_amount AS fare, tip_amount AS tip,
    tolls_amount AS tolls, extra, mta_tax, improvement_surcharge, congestion_surcharge, airport_fee, total_amount AS total,
    CASE WHEN vendor <> 7 OR dropoff_at <> pickup_at THEN epoch(dropoff_at - pickup_at) / 60 END AS duration_min
  FROM read_parquet($files, filename = true, union_by_name = true)"""

JUDGED = r"""CREATE TABLE judged AS
  WITH keyed AS (
    SELECT *, hash(pickup_at, dropoff_at, distance_miles, pickup_zone_id, dropoff_zone_id, abs(fare)) AS trip,
      (regexp_extract(source_file, '(\d{4}-\d\d)\.parquet', 1) || '-01')::DATE AS month FROM 'bronze.parquet'),
  twins AS (
    SELECT trip, min(fare) < 0 AND max(fare) > 0 AS refund, min(source_row) AS first FROM keyed
    GROUP BY trip HAVING count(*) > 1)
  SELECT keyed.*, CASE
    WHEN pickup_at IS NULL OR dropoff_at IS NULL OR distance_miles IS NULL OR fare IS NULL THEN 'missing'
    WHEN least(pickup_at, dropoff_at) < month - 31 OR greatest(pickup_at, dropoff_at) > month + 62 THEN 'out_of_period'
    WHEN refund THEN 'refund'
    WHEN source_row > first THEN 'duplicate'
    WHEN distance_miles <= 0 OR fare <= 0 OR total <= 0 OR duration_min <= 0 THEN 'not_positive'
    WHEN distance_miles * 60 / duration_min > 124.3 OR distance_miles > 621 THEN 'too_fast'
    WHEN (tip > 50 AND tip > 3 * fare) OR (total > 100 AND total > 5 * fare) THEN 'out_of_proportion' END AS reason
  FROM keyed LEFT JOIN twins USING (trip)"""

DERIVED = """SELECT judged.* EXCLUDE (reason, month), distance_miles * 60 / duration_min AS speed_mph,
    hour(pickup_at) AS pickup_hour, isodow(pickup_at) AS weekday, weekday > 5 AS is_weekend,
    pickup_zone_id IN (1, 132, 138) OR dropoff_zone_id IN (1, 132, 138) AS is_airport,
    origin.Zone AS pickup_zone, origin.Borough AS pickup_borough, goal.Zone AS dropoff_zone, goal.Borough AS dropoff_borough
  FROM judged LEFT JOIN zones AS origin ON origin.LocationID = pickup_zone_id
    LEFT JOIN zones AS goal ON goal.LocationID = dropoff_zone_id"""

MINUTES = "greatest(0, coalesce(duration_min, 5 * distance_miles))"
UNITS = f"{MINUTES} + 5 * distance_miles * exp(-{MINUTES} / (5 * distance_miles))"
NUMBERS = [
    f"CASE WHEN rate_code = 2 THEN 70 ELSE 3 + 0.7 * greatest(0, {UNITS} - 0.5) + if(rate_code = 3, 20, 0) END",
    *["distance_miles", "duration_min", "distance_miles * 60 / duration_min", "passengers"],
    "hour(pickup_at) + minute(pickup_at) / 60",
]
CATEGORIES = ["vendor", "rate_code", "payment_type", "pickup_zone_id", "dropoff_zone_id", "isodow(pickup_at)"]

database = duckdb.connect(config={"threads": threads})


def ingest():
    months = folder / "months"
    database.execute("CREATE TABLE zones AS FROM read_csv(?)", [str(months / "taxi_zone_lookup.csv")])
    numbered = f"SELECT *, row_number() OVER () AS source_row FROM ({TYPED})"
    database.execute(f"COPY ({numbered}) TO 'bronze.parquet'", {"files": str(months / "*.parquet")})
    database.execute(JUDGED)
    low, high = database.sql("SELECT quantile_cont(fare, [0.01, 0.99]) FROM judged WHERE reason IS NULL").fetchall()[0][0]
    inside = f"fare BETWEEN {low - 1.5 * (high - low)} AND {high + 1.5 * (high - low)}"
    database.execute(f"COPY ({DERIVED} WHERE reason IS NULL AND {inside}) TO 'silver.parquet'")
    database.execute(f"COPY (FROM judged WHERE reason IS NOT NULL OR NOT {inside}) TO 'rejected.parquet'")


def read(source, parameters=None):
    """The features, and the fare less the first of them, which is the tariff's estimate."""
    select = ", ".join(f"coalesce(({sql})::FLOAT, 'nan')" for sql in [*NUMBERS, *CATEGORIES, "fare"])
    *columns, fare = database.execute(f"SELECT {select} FROM {source}", parameters).fetchnumpy().values()
    return np.column_stack(columns), fare - columns[0]


def rmse(model, matrix, target):
    return np.sqrt(np.mean((model.predict(matrix, num_threads=threads) - target) ** 2))


def train():
    training = read("'silver.parquet' WHERE trip % 100 < 70")
    validation = read("'silver.parquet' WHERE trip % 100 BETWEEN 70 AND 84 LIMIT 300000")
    test = read("'silver.parquet' WHERE trip % 100 >= 85 LIMIT 300000")
    forest, gbt = settings["forest"], settings["gbt"]
    shared = {"num_threads": threads, "verbose": -1, "seed": 42, "feature_pre_filter": False}
    bins = lightgbm.Dataset(*training, categorical_feature=list(range(len(NUMBERS), training[0].shape[1])), params=shared)
    bagging = {"boosting": "rf", "bagging_fraction": 0.632, "bagging_freq": 1, "objective": "l2"}
    size = {"max_depth": forest["maxDepth"], "num_leaves": 2 ** forest["maxDepth"]}
    fewer = bins.subset(range(min(forest["maxRows"], len(training[1]))))
    boosting = {
        "objective": gbt["loss"],
        "alpha": gbt["huberDelta"],
        "learning_rate": gbt["learningRate"],
        "num_leaves": gbt["maxLeaves"],
        "min_data_in_leaf": gbt["minLeafRows"],
        "lambda_l2": gbt["l2"],
        "feature_fraction_bynode": gbt["featureFraction"],
        "early_stopping_round": gbt["patience"],
        "metric": "rmse",
    }
    models = [
        lightgbm.train({**shared, **bagging, **size}, fewer, forest["trees"]),
        lightgbm.train({**shared, **boosting}, bins, gbt["trees"], [bins.create_valid(*validation)]),
    ]
    for model in models:
        rmse(model, *test)
    best = min(models, key=lambda model: rmse(model, *validation))
    best.save_model("fare.txt")
    return best


def measure():
    os.chdir(tempfile.mkdtemp(dir=folder))
    model, times = timed(lambda: ingest() or train())
    unseen = read(f"({TYPED}) WHERE {settings['ordinary']}", {"files": str(folder / "unseen" / "*.parquet")})
    return times, rmse(model, *unseen)


serve(measure)
