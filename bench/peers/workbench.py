"""The same three queries in plain DuckDB, over the silver that taxilab wrote."""

import duckdb

from common import folder, serve, settings, threads, timed


def measure():
    db = duckdb.connect(config={"threads": threads, "memory_limit": f"{settings['memoryBytes']}B"})
    db.read_parquet(str(folder / "workbench/data/silver/*.parquet")).create_view("silver")
    first, last = settings["months"]
    period = f"pickup_at >= DATE '{first}-01' AND pickup_at < DATE '{last}-01' + INTERVAL 1 MONTH"
    db.sql(f"CREATE VIEW trips AS FROM silver WHERE {settings['where']} AND {period}")

    def ask():
        db.sql("SELECT count(*) FROM trips").fetchall()
        db.sql("SELECT floor(fare / 2), count(*) FROM silver GROUP BY 1").fetchall()
        return [row[-1] for row in db.sql(settings["sql"]).fetchall()]

    speeds, times = timed(ask)
    return times, sum(speeds) / len(speeds)


serve(measure)
