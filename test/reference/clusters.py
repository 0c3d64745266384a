"""scikit-learn's k-means, mixture and cluster metrics on the rows and the start given as JSON."""

import json
import sys
import warnings

import numpy as np
from sklearn import metrics
from sklearn.cluster import BisectingKMeans, KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.mixture import GaussianMixture

# A fixed number of iterations is asked for.
warnings.simplefilter("ignore", ConvergenceWarning)


def mixture(rows, start, **settings):
    model = GaussianMixture(
        len(start),
        weights_init=[component["weight"] for component in start],
        means_init=[component["mean"] for component in start],
        precisions_init=np.linalg.inv([component["covariance"] for component in start]),
        init_params="random_from_data",
        **settings,
    ).fit(rows)
    return {
        "weights": model.weights_.tolist(),
        "means": model.means_.ravel().tolist(),
        "covariances": model.covariances_.ravel().tolist(),
        "logLikelihood": model.score(rows),
        "iterations": model.n_iter_,
        "memberships": model.predict_proba(rows).T.tolist(),
    }


def answer(case):
    rows = np.array(case["columns"], dtype=np.float64).T
    start = np.array(case["start"])
    fitted = KMeans(len(start), init=start, n_init=1, max_iter=20, tol=0).fit(rows)
    labels = fitted.labels_
    return {
        "centroids": fitted.cluster_centers_.ravel().tolist(),
        "labels": labels.tolist(),
        "inertia": fitted.inertia_,
        "bestInertia": KMeans(len(start), n_init=5, max_iter=20, random_state=0).fit(rows).inertia_,
        "bisectingInertia": BisectingKMeans(len(start), n_init=5, random_state=0).fit(rows).inertia_,
        "silhouette": metrics.silhouette_score(rows, labels),
        "squaredSilhouette": metrics.silhouette_score(rows, labels, metric="sqeuclidean"),
        "daviesBouldin": metrics.davies_bouldin_score(rows, labels),
        "calinskiHarabasz": metrics.calinski_harabasz_score(rows, labels),
        "fixedMixture": mixture(rows, case["components"], max_iter=20, tol=0),
        "stoppedMixture": mixture(rows, case["components"], tol=0.01),
    }


json.dump([answer(case) for case in json.load(sys.stdin)], sys.stdout)
