"""LightGBM and shap on exported trees, and LightGBM's own fits of the same rows."""

import json
import sys

import lightgbm
import numpy as np

request = json.load(sys.stdin)


def matrix(columns):
    return np.array(columns, dtype=float).T


def serve(case):
    booster, rows = lightgbm.Booster(model_str=case["text"]), matrix(case["columns"])
    answer = {"names": booster.feature_name(), "predictions": booster.predict(rows).tolist()}
    if case.get("explain"):
        import shap

        explainer = shap.TreeExplainer(booster)
        answer["contributions"] = explainer.shap_values(rows).T.tolist()
        answer["base"] = float(np.ravel(explainer.expected_value)[0])
    return answer


def fit(case):
    rows, target, split = matrix(request["columns"]), np.array(case["target"]), request["split"]
    offset, weights = (np.array(case[name])[:split] if name in case else None for name in ("offset", "weights"))
    training = lightgbm.Dataset(
        rows[:split], target[:split], init_score=offset, weight=weights, categorical_feature=request["categories"]
    )
    booster = lightgbm.train({**case["parameters"], "num_threads": 1, "verbose": -1}, training)
    return booster.predict(rows[split:], raw_score=case.get("raw", False)).tolist()


json.dump([{"serve": serve, "fit": fit}[request["work"]](case) for case in request["cases"]], sys.stdout)
