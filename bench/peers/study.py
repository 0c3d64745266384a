"""The study's clustering and regression in Spark MLlib, local. It needs Java 17 or later.

Starting Spark and caching the rows aren't timed. CPU time and memory are the Java process's.
"""

import json
import os
import sys

import numpy as np
import psutil
from common import features, folder, read_column, settings, threads, timed
from pyspark.ml.clustering import BisectingKMeans, GaussianMixture, KMeans
from pyspark.ml.evaluation import ClusteringEvaluator, RegressionEvaluator
from pyspark.ml.feature import OneHotEncoder, StandardScaler, VectorAssembler
from pyspark.ml.regression import GBTRegressor, LinearRegression, RandomForestRegressor
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import SparkSession

SEED = 42
used = [feature for feature in features if feature["name"] not in settings["leftOut"]]
numbers = [feature["name"] for feature in used if feature["kind"] == "numeric"]
categories = [feature["name"] for feature in used if feature["kind"] == "category"]


def load(spark):
    """The training and test trips. MLlib takes no missing value, so that is 0, or a category of its own."""
    names = ["fare", *numbers, *categories]
    parts = {part: {name: read_column(name, part) for name in names} for part in ("train", "test")}
    levels = {name: np.unique(np.concatenate([part[name] for part in parts.values()])) for name in categories}
    for part, columns in parts.items():
        rows = len(columns["fare"])
        columns |= {name: np.searchsorted(levels[name], columns[name]) for name in categories}
        columns["fold"] = np.arange(rows) * settings["grid"]["folds"] // rows
        path = folder / f"study-{part}.csv"
        np.savetxt(path, np.nan_to_num(np.column_stack(list(columns.values()))), "%.9g", ",")
        frame = spark.read.csv(str(path), ", ".join([*(f"{name} DOUBLE" for name in names), "fold INT"]))
        for name in categories:
            frame = frame.withMetadata(name, {"ml_attr": {"type": "nominal", "num_vals": max(2, len(levels[name]))}})
        frame = frame.repartition(threads).cache()
        frame.count()
        yield frame


def assemble(frame, columns):
    return VectorAssembler(inputCols=columns, outputCol="features").transform(frame)


def cluster(trips):
    """The k grid, bisecting k-means and the mixture, each with its squared silhouette."""
    raw = assemble(trips, settings["columns"]).withColumnRenamed("features", "raw")
    points = StandardScaler(inputCol="raw", outputCol="features", withMean=True).fit(raw).transform(raw)
    points = points.select("features").cache()
    common = {"maxIter": settings["iterations"], "seed": SEED}
    methods = [KMeans(k=k, tol=0, **common) for k in settings["ks"]]
    methods += [BisectingKMeans(k=settings["k"], **common), GaussianMixture(k=settings["k"], tol=0, **common)]
    for method in methods:
        ClusteringEvaluator().evaluate(method.fit(points).transform(points))
    points.unpersist()


def regress(training, test):
    """Fits and tests the linear model, the forest, and boosted trees before and after tuning. Gives the last one's RMSE."""
    rmse = RegressionEvaluator(labelCol="fare")
    encoder = OneHotEncoder(inputCols=categories, outputCols=[f"{name}_hot" for name in categories]).fit(training)
    hot_training, hot_test = (assemble(encoder.transform(part), numbers + encoder.getOutputCols()) for part in (training, test))
    linear = LinearRegression(labelCol="fare", regParam=settings["linear"]["lambda"], elasticNetParam=settings["linear"]["alpha"])
    errors = [rmse.evaluate(linear.fit(hot_training).transform(hot_test))]

    training, test = (assemble(part, numbers + categories).select("features", "fare", "fold").cache() for part in (training, test))
    common = {"labelCol": "fare", "maxBins": settings["maxBins"], "minInstancesPerNode": settings["minLeafRows"], "seed": SEED}
    forest, boosted, grid = settings["forest"], settings["boosted"], settings["grid"]
    bagging = RandomForestRegressor(numTrees=forest["trees"], maxDepth=forest["maxDepth"], featureSubsetStrategy="onethird", **common)
    boosting = GBTRegressor(maxIter=boosted["trees"], maxDepth=boosted["maxDepth"], stepSize=boosted["learningRate"], **common)
    choices = ParamGridBuilder().addGrid(boosting.maxDepth, grid["depths"]).addGrid(boosting.maxIter, grid["trees"]).build()
    tuning = CrossValidator(estimator=boosting, estimatorParamMaps=choices, evaluator=rmse, numFolds=grid["folds"], foldCol="fold")
    errors += [rmse.evaluate(method.fit(training).transform(test)) for method in (bagging, boosting, tuning)]
    return errors[-1]


def peak_bytes(java):
    """Ends the Java process, since the system tells a child's peak only then."""
    java.stdin.close()
    java.wait()
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def measure():
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    options = {
        "spark.driver.memory": "6g",
        "spark.log.level": "ERROR",
        "spark.sql.shuffle.partitions": threads,
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
    }
    spark = SparkSession.builder.master(f"local[{threads}]").config(map=options).getOrCreate()
    java = spark.sparkContext._gateway.proc
    training, test = load(spark)

    def cpu_seconds():
        return sum(psutil.Process(java.pid).cpu_times()[:2])

    def work():
        cluster(training)
        return regress(training, test)

    before = cpu_seconds()
    error, times = timed(work)
    times["cpuSeconds"] += cpu_seconds() - before
    spark.stop()
    return {**times, "error": error, "peakBytes": peak_bytes(java)}


print(json.dumps(measure()))
