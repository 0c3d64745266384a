"""LightGBM, XGBoost and shap at the settings that taxilab's side is given. Each is imported only for its own run."""

import numpy as np
from common import features, folder, peer, read_trips, serve, settings, threads, timed

is_category = [feature["kind"] == "category" for feature in features]
xgboost_types = {"feature_types": ["c" if category else "q" for category in is_category], "enable_categorical": True}
xgboost_file = folder / "xgboost.ubj"

if peer == "XGBoost":
    import xgboost
else:
    import lightgbm


def fit_lightgbm(matrix, fare):
    parameters = {
        "objective": "regression",
        "max_depth": settings.get("maxDepth", -1),
        "num_leaves": settings.get("maxLeaves") or 2 ** settings["maxDepth"],
        "min_data_in_leaf": settings["minLeafRows"],
        "num_threads": threads,
        "verbose": -1,
    }
    if settings["work"] == "forest":
        parameters |= {"boosting": "rf", "bagging_fraction": settings["rowFraction"], "bagging_freq": 1}
    else:
        parameters["learning_rate"] = settings["learningRate"]
    rows = lightgbm.Dataset(matrix, fare, categorical_feature=np.flatnonzero(is_category).tolist())
    return lightgbm.train(parameters, rows, settings["trees"])


def fit_xgboost(matrix, fare):
    parameters = {
        "tree_method": "hist",
        "max_depth": settings["maxDepth"],
        "eta": settings["learningRate"],
        "min_child_weight": settings["minLeafRows"],
        "lambda": 0,
        "max_cat_threshold": 32,
        "nthread": threads,
    }
    rows = xgboost.QuantileDMatrix(matrix, fare, nthread=threads, **xgboost_types)
    return xgboost.train(parameters, rows, settings["trees"])


def test_error(model):
    matrix, fare = read_trips("test")
    predicted = model.inplace_predict(matrix) if peer == "XGBoost" else model.predict(matrix)
    return np.sqrt(np.mean((predicted.astype(float) - fare) ** 2))


def prepare():
    if peer == "XGBoost" and not xgboost_file.exists():
        fit_xgboost(*read_trips(rows=-1)).save_model(xgboost_file)


def prepared_xgboost():
    return xgboost.Booster({"nthread": threads}, model_file=xgboost_file)


def measure_fit():
    matrix, fare = read_trips()
    model, times = timed(lambda: (fit_xgboost if peer == "XGBoost" else fit_lightgbm)(matrix, fare))
    return times, test_error(model)


def measure_prediction():
    model, (matrix, _) = prepared_xgboost(), read_trips()
    _, times = timed(lambda: model.inplace_predict(matrix))
    return times, test_error(model)


def measure_explanation():
    """shap explains taxilab's own trees; XGBoost, those it grew at the same settings."""
    matrix, _ = read_trips()
    if peer == "XGBoost":
        model, rows = prepared_xgboost(), xgboost.DMatrix(matrix, **xgboost_types)
        values, times = timed(lambda: model.predict(rows, pred_contribs=True))
        return times, np.abs(values.sum(axis=1, dtype=float) - model.predict(rows)).max()
    import shap

    model = lightgbm.Booster(model_file=folder / "taxilab.txt")
    explainer = shap.TreeExplainer(model)
    values, times = timed(lambda: explainer.shap_values(matrix))
    return times, np.abs(values.sum(axis=1) + explainer.expected_value - model.predict(matrix)).max()


measures = {"boost": measure_fit, "forest": measure_fit, "predict": measure_prediction, "explain": measure_explanation}
serve(measures[settings["work"]], prepare)
