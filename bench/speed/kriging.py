"""The reference for maps and plans: local kriging of 40,000 links from 40 neighbours, in NumPy and scikit-learn.

usage: kriging.py train.csv.gz, with both ends in x, y and z. It maps one transmitter on 200 x 200 pixels, and
prints the time that took, without Python's start or the reading of the file.
"""

import json
import resource
import sys
import time

import numpy as np
import pandas as pd
from sklearn.neighbors import NearestNeighbors

NEIGHBOURS, ACROSS, RANGE_M, NUGGET = 40, 200, 60, 0.3

survey = pd.read_csv(sys.argv[1])
known = survey[[f"{end}_{axis}" for end in ("tx", "rx") for axis in "xyz"]].to_numpy()
gain = survey.iloc[:, -1].to_numpy()
pixels = np.tile(np.median(known, axis=0), (ACROSS**2, 1))
axes = [np.linspace(known[:, k].min(), known[:, k].max(), ACROSS) for k in (3, 4)]
pixels[:, 3:5] = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)

started = time.perf_counter()
search, predicted = NearestNeighbors(n_neighbors=NEIGHBOURS).fit(known), []
for asked in np.array_split(pixels, 400):
    distance, near = search.kneighbors(asked)
    offset = known[near] - asked[:, None]
    squared = distance[:, :, None] ** 2 + distance[:, None] ** 2 - 2 * offset @ offset.transpose(0, 2, 1)
    covariance = np.exp(-np.sqrt(np.maximum(0, squared)) / RANGE_M) + NUGGET * np.eye(NEIGHBOURS)
    weights = np.linalg.solve(covariance, np.exp(-distance / RANGE_M)[..., None])[..., 0]
    predicted.append(gain.mean() + (weights * (gain[near] - gain.mean())).sum(axis=1))

json.dump({"seconds": time.perf_counter() - started, "meanDb": np.concatenate(predicted).mean()}, sys.stdout)
print("peak bytes", 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, file=sys.stderr)
