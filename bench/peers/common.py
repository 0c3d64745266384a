"""What every peer's script shares: the request, the trips that trips.ts wrote, and the way to answer."""

import json
import sys
import time
from pathlib import Path

import numpy as np

request = json.loads(sys.argv[1])
folder = Path(request["folder"])
peer, threads, settings = request["peer"], request["threads"], request.get("settings")
features = json.loads((folder / "features.json").read_text())


def read_column(name, part="train", rows=request["rows"]):
    """A feature or the fare. With rows=-1, all that there are."""
    return np.fromfile(folder / f"{part}-{name}.f32", np.float32, count=rows if part == "train" else -1)


def read_trips(part="train", rows=request["rows"]):
    """The features as a matrix, and the fare."""
    fare = read_column("fare", part, rows)
    matrix = np.empty((len(fare), len(features)), np.float32)
    for at, feature in enumerate(features):
        matrix[:, at] = read_column(feature["name"], part, rows)
    return matrix, fare


def timed(work):
    started, cpu = time.perf_counter(), time.process_time()
    result = work()
    return result, {"seconds": time.perf_counter() - started, "cpuSeconds": time.process_time() - cpu}


def peak_bytes():
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def serve(measure, prepare=lambda: None):
    """Runs the stage asked for. `measure` returns the times from `timed`, and the error."""
    if request["stage"] == "prepare":
        prepare()
        return
    times, error = measure()
    print(json.dumps({**times, "error": float(error), "peakBytes": peak_bytes()}))
