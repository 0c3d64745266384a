"""Runs the recipe of docs/export.md on exported models, and gives its largest distances from taxilab's results."""
import json
import re
import sys
from pathlib import Path

import lightgbm
import numpy as np
import pandas as pd

page = (Path(__file__).parents[2] / "docs" / "export.md").read_text(encoding="utf-8")
recipe = {}
exec(re.search(r"```python\n(.*?)```", page, re.S).group(1), recipe)


def explained(job):
    """LightGBM's view of one file with an estimate, on rows whose SHAP values are given."""
    booster = lightgbm.Booster(model_file=job["files"][0])
    x = {name: np.array(column, dtype=float) for name, column in zip(booster.feature_name(), job["columns"])}
    rows = recipe["inputs"](booster, x)
    missed = booster.predict(rows, pred_contrib=True).sum(axis=1) - booster.predict(rows)
    table = booster.trees_to_dataframe()
    return {
        "missed": float(abs(missed / x[job["estimate"]]).max()),
        "values": recipe["explain"](booster, x, job["estimate"]).T.tolist(),
        "trees": int(table.tree_index.nunique()),
    }


answers = []
for job in json.load(sys.stdin):
    trips = pd.read_parquet(job["priced"])
    trips = trips[trips.prediction.notna() & trips.service.isin(job["services"])]
    gaps = abs(recipe["predict"](trips, job["files"], job["model"]) - trips.prediction.to_numpy())
    answers.append({"rows": len(trips), "gap": float(gaps.max()), **(explained(job) if "columns" in job else {})})
json.dump(answers, sys.stdout)
