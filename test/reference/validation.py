"""Scores, folds and a grid search, as scikit-learn gives them."""
import json
import sys

import numpy as np
from sklearn import metrics
from sklearn.linear_model import Lasso
from sklearn.model_selection import GridSearchCV, KFold, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

given = json.load(sys.stdin)
rows, target = np.array(given["columns"]).T, np.array(given["target"])
outcomes, chances = np.array(given["outcomes"]), np.array(given["chances"])

model = make_pipeline(StandardScaler(), Lasso(tol=1e-12))
scoring = {"rmse": "neg_root_mean_squared_error", "mae": "neg_mean_absolute_error", "r2": "r2"}
search = GridSearchCV(model, {"lasso__alpha": given["lambdas"]}, cv=KFold(4), scoring=scoring, refit="rmse")
results = search.fit(rows, target).cv_results_

print(json.dumps({
    "grid": [
        {name: results[f"mean_test_{name}"][at] * (1 if name == "r2" else -1) for name in scoring}
        for at in range(len(given["lambdas"]))
    ],
    "best": search.best_params_["lasso__alpha"],
    "predictions": cross_val_predict(search.best_estimator_, rows, target, cv=KFold(4)).tolist(),
    "classification": {
        "accuracy": metrics.accuracy_score(outcomes, chances > 0.5),
        "auc": metrics.roc_auc_score(outcomes, chances),
        "logLoss": metrics.log_loss(outcomes, chances),
        "brier": metrics.brier_score_loss(outcomes, chances),
    },
}))
