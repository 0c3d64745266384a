"""scikit-learn's elastic net on a sparse one-hot matrix, with the penalty that Spark's settings stand for."""

import numpy as np
from common import features, read_trips, serve, settings, timed
from sklearn.compose import make_column_transformer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import ElasticNet
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler

is_category = np.array([feature["kind"] == "category" for feature in features])


def measure():
    matrix, fare = read_trips()
    l1 = settings["lambda"] * settings["alpha"]
    l2 = settings["lambda"] * (1 - settings["alpha"]) / float(fare.std())
    encoder = make_column_transformer(
        (OneHotEncoder(handle_unknown="ignore"), is_category),
        (SimpleImputer(add_indicator=True), ~is_category),
        sparse_threshold=1,
    )
    model = make_pipeline(encoder, StandardScaler(with_mean=False), ElasticNet(alpha=l1 + l2, l1_ratio=l1 / (l1 + l2)))
    _, times = timed(lambda: model.fit(matrix, fare))
    matrix, fare = read_trips("test")
    return times, np.sqrt(np.mean((model.predict(matrix) - fare) ** 2))


serve(measure)
