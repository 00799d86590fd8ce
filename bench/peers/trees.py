"""XGBoost and scikit-learn on the float32 matrices in a folder: trees.py FOLDER SETTINGS_JSON."""

import json
import sys
import time
from pathlib import Path

import numpy as np
import xgboost
from sklearn.ensemble import RandomForestRegressor

folder, settings = Path(sys.argv[1]), json.loads(sys.argv[2])
threads, boosting, forest = settings["threads"], settings["boosting"], settings["forest"]


def read(name):
    target = np.fromfile(folder / f"{name}-target", np.float32)
    return np.fromfile(folder / f"{name}-values", np.float32).reshape(len(target), -1), target


def timed(work):
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def rmse(predicted):
    return float(np.sqrt(np.mean((predicted - test_target) ** 2)))


values, target = read("train")
test_values, test_target = read("test")

params = {
    "tree_method": "hist",
    "nthread": threads,
    "base_score": float(target.mean()),
    "eta": boosting["learningRate"],
    "max_depth": boosting["maxDepth"],
    "max_bin": boosting["maxBins"],
    "min_child_weight": boosting["minLeafSize"],
    "lambda": boosting["l2"],
}
booster, boosting_seconds = timed(
    lambda: xgboost.train(params, xgboost.DMatrix(values, target, nthread=threads), boosting["numTrees"])
)
predict_seconds = min(timed(lambda: booster.inplace_predict(values))[1] for _ in range(settings["repeats"]))

# Its forest takes no missing values, so they become a value below all others.
lowest = float(np.nanmin(values)) - 1
filled = np.nan_to_num(values, nan=lowest)
model = RandomForestRegressor(
    forest["numTrees"],
    max_depth=forest["maxDepth"],
    min_samples_leaf=forest["minLeafSize"],
    max_features=forest["featureSubset"],
    n_jobs=threads,
    random_state=1,
)
_, forest_seconds = timed(lambda: model.fit(filled, target))

print(
    json.dumps(
        {
            "boosting": {"seconds": boosting_seconds, "rmse": rmse(booster.inplace_predict(test_values))},
            "forest": {"seconds": forest_seconds, "rmse": rmse(model.predict(np.nan_to_num(test_values, nan=lowest)))},
            "predictSeconds": predict_seconds,
        }
    )
)
