"""kNN, boosted trees and kriging on the links that Beamscape gets.

usage: peers.py train.csv test.csv. Prints each peer's predictions for the test links as one JSON object.

train.csv has both ends' positions, a device number, the measured gain and a role: 1 and 2 are the training and
held-out links of Beamscape's first validation fold, on which each peer chooses its own settings before it is fitted
to every link. All three predict the residual from a log-distance law, one law per device, which suits them far
better than the raw gain.
"""

import json
import sys
from itertools import product

import numpy as np
from scipy.spatial import cKDTree
from sklearn.ensemble import HistGradientBoostingRegressor
from sklearn.neighbors import KNeighborsRegressor

TX, RX, DEVICE, GAIN, ROLE = slice(0, 3), slice(3, 6), 6, 7, 8
KRIGING_NEIGHBOURS = 48
MOST_TUNING_LINKS = 1500


def log_range(links):
    return np.log10(np.maximum(1, np.linalg.norm(links[:, TX] - links[:, RX], axis=1)))


def log_distance(train, test):
    predicted = np.polyval(np.polyfit(log_range(train), train[:, GAIN], 1), log_range(test))
    for device in np.unique(train[:, DEVICE]):
        own, asked = train[train[:, DEVICE] == device], test[:, DEVICE] == device
        if len(own) >= 20:
            predicted[asked] = np.polyval(np.polyfit(log_range(own), own[:, GAIN], 1), log_range(test[asked]))
    return predicted


def points(links, tx_scale):
    """Both ends as one point. Different devices are far apart."""
    return np.column_stack([tx_scale * links[:, TX], links[:, RX], 1e4 * links[:, DEVICE]])


def knn(train, residual, test, neighbours, tx_scale):
    model = KNeighborsRegressor(neighbours, weights="distance", algorithm="kd_tree")
    return model.fit(points(train, tx_scale), residual).predict(points(test, tx_scale))


def trees(train, residual, test, leaves):
    def features(links):
        step = links[:, RX] - links[:, TX]
        return np.column_stack([links[:, : DEVICE + 1], log_range(links), np.arctan2(step[:, 1], step[:, 0])])

    model = HistGradientBoostingRegressor(max_iter=300, max_leaf_nodes=leaves, early_stopping=False, random_state=1)
    return model.fit(features(train), residual).predict(features(test))


MERGED = {}


def merged(train, residual, merge_m, tx_scale):
    """The links averaged within `merge_m`, as a search tree and residuals. It is kept for the settings that share it."""
    key = (len(train), merge_m, tx_scale)
    if key not in MERGED:
        known = points(train, tx_scale)
        cells = np.floor(known / merge_m)
        order = np.lexsort(cells.T)
        starts = np.flatnonzero(np.r_[True, np.diff(cells[order], axis=0).any(axis=1)])
        means = np.add.reduceat(np.column_stack([known, residual])[order], starts) / np.diff(np.r_[starts, len(order)])[:, None]
        MERGED[key] = cKDTree(means[:, :-1]), means[:, -1]
    return MERGED[key]


def kriging(train, residual, test, merge_m, tx_scale, range_m, nugget):
    """Simple kriging with an exponential covariance on the nearest links."""
    (tree, residual), predicted = merged(train, residual, merge_m, tx_scale), []
    for asked in np.array_split(points(test, tx_scale), 1 + len(test) // 500):
        distance, near = tree.query(asked, KRIGING_NEIGHBOURS)
        offset = tree.data[near] - asked[:, None]
        squared = distance[:, :, None] ** 2 + distance[:, None] ** 2 - 2 * offset @ offset.transpose(0, 2, 1)
        covariance = np.exp(-np.sqrt(np.maximum(0, squared)) / range_m) + nugget * np.eye(KRIGING_NEIGHBOURS)
        weights = np.linalg.solve(covariance, np.exp(-distance / range_m)[..., None])[..., 0]
        predicted.append((weights * residual[near]).sum(axis=1))
    return np.concatenate(predicted)


PEERS = {
    "knn": (knn, product([8, 24, 72], [0.1, 0.3, 1])),
    "trees": (trees, product([15, 63])),
    "kriging": (kriging, product([2, 20], [0.1, 0.3, 1], [30, 120], [0.3, 1])),
}


def predictor(train, test):
    residual, trend = train[:, GAIN] - log_distance(train, train), log_distance(train, test)
    return lambda peer, settings: trend + peer(train, residual, test, *settings)


def main(train_path, test_path):
    train, test = (np.loadtxt(path, delimiter=",", skiprows=1) for path in (train_path, test_path))
    held_out = train[train[:, ROLE] == 2]
    held_out = held_out[:: 1 + len(held_out) // MOST_TUNING_LINKS]
    on_fold, on_all = predictor(train[train[:, ROLE] == 1], held_out), predictor(train, test)
    results = {}
    for name, (peer, grid) in PEERS.items():
        best = min(grid, key=lambda settings: np.mean((on_fold(peer, settings) - held_out[:, GAIN]) ** 2))
        results[name] = on_all(peer, best).round(3).tolist()
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
