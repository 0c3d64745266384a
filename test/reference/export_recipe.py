"""Runs the recipe of docs/export.md on exported models, and gives its largest distance from taxilab's predictions."""
import json
import re
import sys
from pathlib import Path

import pandas as pd

page = (Path(__file__).parents[2] / "docs" / "export.md").read_text(encoding="utf-8")
recipe = {}
exec(re.search(r"```python\n(.*?)```", page, re.S).group(1), recipe)

answers = []
for job in json.load(sys.stdin):
    trips = pd.read_parquet(job["priced"])
    trips = trips[trips.prediction.notna() & trips.service.isin(job["services"])]
    gaps = abs(recipe["predict"](trips, job["files"], job["model"]) - trips.prediction.to_numpy())
    answers.append({"rows": len(trips), "gap": float(gaps.max())})
json.dump(answers, sys.stdout)
