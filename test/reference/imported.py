"""Trains many LightGBM and XGBoost models, and gives each one's file with its own predictions and SHAP values."""

import json
import sys
import tempfile
from pathlib import Path

import lightgbm
import numpy as np
import pandas as pd
import xgboost

random = np.random.default_rng(1)
NAMES = ["miles", "gaps", "zeros", "seconds", "few", "many", "__proto__"]
CATEGORIES = [4, 5]


def draw(rows, digits):
    """Decimals that float32 can't hold, gaps, zeros, times that it can't tell apart, categories and a constant."""

    def spoil(values, share, by=np.nan):
        return np.where(random.random(rows) < share, by, values)

    return np.column_stack(
        [
            random.exponential(2, rows).round(digits),
            spoil(random.normal(size=rows).round(digits), 0.2),
            spoil(spoil(random.normal(size=rows), 0.3, 0), 0.05),
            1.7e9 + random.integers(0, 200, rows),
            spoil(random.integers(0, 3, rows), 0.1),
            spoil(random.integers(0, 70, rows), 0.1),
            np.ones(rows),
        ]
    )


train = draw(1500, 1)
miles, gaps, zeros, seconds, few, many, _ = train.T
amount = miles + np.nan_to_num(gaps, nan=4) + 3 * (zeros == 0) + np.nan_to_num(zeros) + (seconds % 200) / 50
amount = np.exp(0.2 * (amount + np.nan_to_num(few, nan=3) + np.nan_to_num(many * 7 % 5, nan=6) + random.normal(size=1500)))
high, counts = amount > np.median(amount), random.poisson(amount)

# A second digit puts values on LightGBM's thresholds, and the training rows are on XGBoost's.
rows = np.vstack([draw(150, 2), train[:50]])
rows[:40, 0] = 0.05 + np.arange(40) / 10
rows[40:46, :3] = np.array([[np.nan, -0.0, 1e-36, -1e-35, 2e-35, 1e30]]).T
rows[46:52, 4:6] = np.array([[-1, -7, 70, 96, 5000, 1e8]]).T


def frame_of(values):
    frame = pd.DataFrame(values, columns=NAMES)
    frame["few"] = pd.Categorical(frame.few.map({0: "Queens", 1: "Bronx", 2: "Staten Island"}))
    frame["many"] = pd.Categorical(100 + 3 * frame.many).rename_categories(int)
    return frame


def lists(values):
    return json.loads(json.dumps(np.asarray(values, dtype=object).tolist()).replace("NaN", "null"))


def given(values):
    return lists(values.astype(object).where(values.notna(), None) if isinstance(values, pd.DataFrame) else values)


def light(name, target=amount, data=train, test=rows, rounds=12, stop=False, **settings):
    categories = "auto" if isinstance(data, pd.DataFrame) else CATEGORIES
    dataset = lightgbm.Dataset(data, target, feature_name=NAMES, categorical_feature=categories)
    settings = {"verbose": -1, "num_threads": 1, "min_data_per_group": 10, "learning_rate": 0.3, **settings}
    checks = [dataset.create_valid(data[:200], target[200:400])] if stop else []
    stopping = [lightgbm.early_stopping(3, verbose=False)] if stop else []
    booster = lightgbm.train(settings, dataset, rounds, valid_sets=checks, callbacks=stopping)
    # For a forest these two are sums over the trees, though the prediction is their mean.
    share = 1 / rounds if settings.get("boosting") == "rf" else 1
    scores, values = (share * booster.predict(test, **{kind: True}) for kind in ("raw_score", "pred_contrib"))
    return answer("lightgbm", name, booster.model_to_string(), test, booster.predict(test), scores, values)


def matrix(values, target=None):
    if isinstance(values, pd.DataFrame):
        return xgboost.DMatrix(values, target, enable_categorical=True)
    types = ["c" if at in CATEGORIES else "q" for at in range(len(NAMES))]
    return xgboost.DMatrix(values, target, feature_names=NAMES, feature_types=types, enable_categorical=True)


def extreme(name, target=amount, data=train, test=rows, plain=False, stop=False, **settings):
    make = xgboost.DMatrix if plain else matrix
    stopping = {"evals": [(make(data[:200], target[200:400]), "v")], "early_stopping_rounds": 3} if stop else {}
    booster = xgboost.train({"nthread": 1, **settings}, make(data, target), 12, verbose_eval=False, **stopping)
    outputs = (booster.predict(make(test), **kind) for kind in ({}, {"output_margin": True}, {"pred_contribs": True}))
    return answer("xgboost", name, booster.save_raw("json").decode(), test, *outputs)


def wrapped():
    model = xgboost.XGBRegressor(n_estimators=30, early_stopping_rounds=3, n_jobs=1, num_parallel_tree=2, subsample=0.7)
    model.fit(train, amount, eval_set=[(train[:200], amount[200:400])], verbose=False)
    with tempfile.TemporaryDirectory() as folder:
        model.save_model(Path(folder, "model.json"))
        text = Path(folder, "model.json").read_text()
    best = (0, model.best_iteration + 1)
    values = model.get_booster().predict(xgboost.DMatrix(rows), pred_contribs=True, iteration_range=best)
    return answer("xgboost", "scikit-learn, stopped early", text, rows, model.predict(rows), model.predict(rows), values)


def answer(library, name, text, test, predictions, scores, values):
    results = {"predictions": predictions.tolist(), "scores": scores.tolist(), "values": values.T.tolist()}
    return {"library": library, "name": name, "text": text, "rows": given(test), **results}


bagging = {"boosting": "rf", "bagging_fraction": 0.6, "bagging_freq": 1}
frames = {"data": frame_of(train), "test": frame_of(train)[:100]}
chain = np.tile(np.arange(100.0), (7, 1)).T * [1, 0, 0, 0, 0, 0, 0]
one_each = {"min_data_in_leaf": 1, "min_data_in_bin": 1, "num_leaves": 100, "boost_from_average": False}
models = [
    *(light(name, objective=name) for name in "regression l1 huber fair quantile mape gamma tweedie".split()),
    light("poisson", counts, objective="poisson"),
    light("binary", high, objective="binary"),
    light("sigmoid", high, objective="binary", sigmoid=0.7),
    light("cross entropy", high / 2, objective="cross_entropy"),
    light("custom", objective=lambda scores, _: (scores - amount, np.ones(len(amount)))),
    light("zero as missing", zero_as_missing=True),
    light("zero as missing, float32", test=rows.astype("float32"), zero_as_missing=True),
    light("float32", data=train.astype("float32"), test=rows.astype("float32")),
    light("nothing missing", use_missing=False),
    light("forest", **bagging),
    light("binary forest", high, objective="binary", **bagging),
    light("dart", boosting="dart", skip_drop=0, drop_rate=0.5),
    light("goss", data_sample_strategy="goss"),
    light("one leaf", min_gain_to_split=1e12),
    light("stopped early", stop=True),
    light("deep", np.arange(100) % 2, chain, chain, rounds=1, **one_each),
    light("pandas", **frames),
    *(extreme(name, objective=f"reg:{name}") for name in "squarederror squaredlogerror absoluteerror gamma tweedie".split()),
    extreme("huber", objective="reg:pseudohubererror", huber_slope=10),
    extreme("quantile", objective="reg:quantileerror", quantile_alpha=0.9),
    extreme("poisson", counts, objective="count:poisson"),
    extreme("cox", objective="survival:cox"),
    *(extreme(name, amount > 6, objective=name) for name in "binary:logistic reg:logistic binary:logitraw rank:pairwise".split()),
    extreme("groups of categories", max_cat_to_onehot=1),
    extreme("single categories", max_cat_to_onehot=100),
    extreme("pruned", plain=True, tree_method="exact", gamma=200),
    extreme("best first", grow_policy="lossguide", max_depth=0, max_leaves=40),
    extreme("forest", num_parallel_tree=3, subsample=0.6),
    extreme("dart", booster="dart", rate_drop=0.5),
    extreme("one leaf", gamma=1e12, base_score=3),
    extreme("stopped early", stop=True),
    extreme("pandas", **frames),
    wrapped(),
]

classes, small = np.nan_to_num(few), np.nan_to_num(train[:, :3])
quiet = {"verbose": -1, "num_threads": 1}


def light_of(target, **settings):
    return lightgbm.train({**quiet, **settings}, lightgbm.Dataset(small, target), 2)


def extreme_of(target, form="json", **settings):
    return xgboost.train({"nthread": 1, **settings}, xgboost.DMatrix(small, target), 2).save_raw(form).decode("latin1")


refused = [
    ["lightgbm", "multiclass", light_of(classes, objective="multiclass", num_class=3).model_to_string()],
    ["lightgbm", "linear trees", light_of(amount, linear_tree=True).model_to_string()],
    ["lightgbm", "reg_sqrt", light_of(amount, reg_sqrt=True).model_to_string()],
    ["lightgbm", "cross_entropy_lambda", light_of(high, objective="cross_entropy_lambda").model_to_string()],
    ["lightgbm", "dump_model", json.dumps(light_of(amount).dump_model())],
    ["xgboost", "multiclass", extreme_of(classes, objective="multi:softprob", num_class=3)],
    ["xgboost", "several outputs", extreme_of(small)],
    ["xgboost", "gblinear", extreme_of(amount, booster="gblinear")],
    ["xgboost", "binary:hinge", extreme_of(high, objective="binary:hinge")],
    ["xgboost", "UBJSON", extreme_of(amount, "ubj")],
]
json.dump({"models": models, "refused": refused}, sys.stdout)
