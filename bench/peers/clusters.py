"""scikit-learn's k-means and Gaussian mixture, from the start that taxilab's side is given."""

import json
import warnings

import numpy as np
from common import folder, read_column, serve, settings, timed
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.mixture import GaussianMixture

# A fixed number of iterations is asked for.
warnings.simplefilter("ignore", ConvergenceWarning)


def read_points(dtype):
    """The standardised rows, rounded to float32 as taxilab's are, and the seeds."""
    columns = (read_column(name).astype(float) for name in settings["columns"])
    points = np.column_stack([((column - column.mean()) / column.std()).astype(np.float32) for column in columns])
    return points.astype(dtype, copy=False), np.array(json.loads((folder / "start.json").read_text()), dtype)


def measure_k_means():
    """Distances are float32 on both sides. scikit-learn's own inertia is too, so it is summed again here."""
    points, start = read_points(np.float32)
    model, times = timed(lambda: KMeans(len(start), init=start, max_iter=settings["iterations"], tol=0).fit(points))
    return times, np.square(points - model.cluster_centers_[model.labels_]).sum(dtype=float) / len(points)


def measure_mixture():
    """Float64 on both sides."""
    points, start = read_points(np.float64)
    k, width = start.shape
    model = GaussianMixture(
        k,
        max_iter=settings["iterations"],
        tol=0,
        weights_init=np.full(k, 1 / k),
        means_init=start,
        precisions_init=np.tile(np.eye(width), (k, 1, 1)),
    )
    _, times = timed(lambda: model.fit(points))
    return times, -model.score(points)


serve({"k-means": measure_k_means, "mixture": measure_mixture}[settings["work"]])
