"""scikit-learn's elastic net, ridge or logistic regression on a dense, standardised one-hot matrix."""
import json
import sys

import numpy as np
from sklearn.linear_model import ElasticNet, LinearRegression, LogisticRegression, Ridge
from sklearn.model_selection import KFold, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

job = json.load(sys.stdin)
columns = []
for feature, values in zip(job["data"]["features"], job["data"]["columns"]):
    values = np.array(values, dtype=float)
    missing = np.isnan(values)
    if feature["kind"] == "category":
        columns += [values == code for code in np.unique(values[~missing])]
    else:
        columns.append(np.where(missing, np.nanmean(values), values))
    if missing.any():
        columns.append(missing)
x = np.column_stack(columns).astype(float)
y, outcome = np.array(job["target"]), np.array(job["outcome"])


def regression(strength, mix):
    """Spark divides the L2 part of the penalty by the target's standard deviation."""
    l1, l2 = strength * mix, strength * (1 - mix) / y.std()
    if strength == 0:
        return LinearRegression()
    if mix == 0:
        return Ridge(alpha=l2 * len(y))
    return ElasticNet(alpha=l1 + l2, l1_ratio=l1 / (l1 + l2), tol=1e-12, max_iter=100_000)


def logistic(strength, mix):
    return LogisticRegression(C=1 / (strength * len(y)), l1_ratio=mix, solver="saga", tol=1e-9, max_iter=5000, random_state=0)


def scaled(model):
    return make_pipeline(StandardScaler(), model)


def held_out_error(strength):
    return np.mean((cross_val_predict(scaled(regression(strength, 1)), x, y, cv=KFold(5)) - y) ** 2)


fits = [scaled(regression(s["lambda"], s["alpha"])).fit(x, y) for s in job["regressions"]]
json.dump(
    {
        "predictions": [fit.predict(x).tolist() for fit in fits],
        "coefficients": [fit[-1].coef_.tolist() for fit in fits],
        "chances": [
            scaled(logistic(s["lambda"], s["alpha"])).fit(x, outcome).predict_proba(x)[:, 1].tolist()
            for s in job["logistics"]
        ],
        "heldOutErrors": [held_out_error(strength) for strength in job["lassoGrid"]],
    },
    sys.stdout,
)
