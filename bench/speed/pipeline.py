"""The peer of `beamscape fit --method paper --cell 5`, in pandas, NumPy and Numba.

Usage: pipeline.py SURVEY.csv OUTPUT.npz TX_POWER_DBM

It reads a clean wide survey of the default 8x8 array, runs the paper's EM on a training fold and on all links, picks
lambda and both updating rates from the same grid as Beamscape, builds the map and saves it with the survey.
It prints its results as JSON. Compiled code is cached, so only the first run pays for Numba.
"""

import json
import resource
import sys

import numpy as np
import pandas as pd
from numba import njit, prange

CELL_M = 5.0
LAMBDAS = [0.999, 0.99, 0.97, 0.9, 0.8, 0.65, 0.5]
RATIOS = [0, 0.003, 0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.6, 1.2]


def logit(p):
    return np.log(p / (1 - p))


# The log-odds that one LOS update and one NLOS update add to a voxel, eq. (34).
STEPS = np.array([(logit(mu), -ratio * logit(mu)) for mu in (0.1, 0.42, 0.48) for ratio in RATIOS])
INITIAL = logit(0.6)


def features(tx, rx, rsrp_dbm, tx_power_dbm):
    """y, D and omega: eq. (17), (9) and (13)."""
    offset = rx - tx
    range_m = np.linalg.norm(offset, axis=1)
    ix, iy = np.clip(np.floor(4 * offset[:, :2] / range_m[:, None] + 4), 0, 7).astype(int).T
    total_dbm = 10 * np.log10(np.exp(rsrp_dbm * np.float32(np.log(10) / 10)).sum(axis=1), dtype=float)
    direct_dbm = rsrp_dbm[np.arange(len(tx)), 8 * iy + ix]
    return total_dbm - 10 * np.log10(64) - tx_power_dbm, 10 * np.log10(range_m), direct_dbm - total_dbm


@njit(cache=True, parallel=True, fastmath=True)
def e_step(y, d, omega, laws, psi, z):
    """Fills z, eq. (23). Gives the log-likelihood, the first class's moments, and psi's gradient and Hessian."""
    log_scale = np.log(laws[1, 2] / laws[0, 2])
    ll = w = wd = wy = wdd = wdy = wyy = g0 = g1 = h00 = h01 = h11 = 0.0
    for n in prange(len(y)):
        r0 = (y[n] + laws[0, 0] * d[n] - laws[0, 1]) / laws[0, 2]
        r1 = (y[n] + laws[1, 0] * d[n] - laws[1, 1]) / laws[1, 2]
        prior = 1 / (1 + np.exp(psi[0] + psi[1] * omega[n]))
        first = prior * np.exp(log_scale + 0.5 * (r1 * r1 - r0 * r0))
        total = first + 1 - prior
        share = first / total
        z[n] = share
        ll += np.log(total) - 0.5 * r1 * r1
        w += share
        wd += share * d[n]
        wy += share * y[n]
        wdd += share * d[n] * d[n]
        wdy += share * d[n] * y[n]
        wyy += share * y[n] * y[n]
        g0 += share - prior
        g1 += (share - prior) * omega[n]
        h00 += prior * (1 - prior)
        h01 += prior * (1 - prior) * omega[n]
        h11 += prior * (1 - prior) * omega[n] * omega[n]
    ll -= len(y) * np.log(laws[1, 2] * np.sqrt(2 * np.pi))
    return ll, np.array([w, wd, wy, wdd, wdy, wyy]), np.array([g0, g1]), np.array([[h00, h01], [h01, h11]])


def moments(y, d):
    return np.array([len(y), d.sum(), y.sum(), d @ d, d @ y, y @ y])


def fit_law(w, d, y, dd, dy, yy):
    """alpha, beta and sigma: eq. (25) and (26)."""
    alpha = (d * y - w * dy) / (w * dd - d * d)
    beta = (y + alpha * d) / w
    return alpha, beta, np.sqrt((yy + alpha * dy - beta * y) / w)


def em(y, d, omega, start=None):
    total = moments(y, d)
    if start is None:
        high = omega > np.median(omega)
        first = moments(y[high], d[high])
        start = np.array([fit_law(*first), fit_law(*(total - first))]), np.zeros(2)
    laws, psi = start
    z, last = np.empty(len(y)), -np.inf
    for _ in range(1000):
        ll, first, gradient, hessian = e_step(y, d, omega, laws, psi, z)
        if abs(ll - last) < 1e-3:
            break
        last = ll
        laws = np.array([fit_law(*first), fit_law(*(total - first))])
        psi = psi - np.linalg.solve(hessian, gradient)
    if abs(laws[1, 0] - 2) < abs(laws[0, 0] - 2):
        return laws[::-1].copy(), -psi, 1 - z, ll
    return laws, psi, z, ll


@njit(cache=True)
def follow(a, b, path):
    """Exact traversal, in cell units. Each row of `path` gets a column, a row, and the ray's lowest and highest level."""
    i, j, dx, dy, dz = int(a[0]), int(a[1]), b[0] - a[0], b[1] - a[1], b[2] - a[2]
    next_x = (i + (dx > 0) - a[0]) / dx if dx != 0 else np.inf
    next_y = (j + (dy > 0) - a[1]) / dy if dy != 0 else np.inf
    step_x = abs(1 / dx) if dx != 0 else 0.0
    step_y = abs(1 / dy) if dy != 0 else 0.0
    count, level = 0, int(a[2])
    while True:
        leave = min(next_x, next_y, 1.0)
        following = int(a[2] + dz * leave)
        path[count, 0], path[count, 1] = i, j
        path[count, 2], path[count, 3] = min(level, following), max(level, following)
        count, level = count + 1, following
        if leave >= 1:
            return count
        if next_x < next_y:
            i, next_x = i + (1 if dx > 0 else -1), next_x + step_x
        else:
            j, next_y = j + (1 if dy > 0 else -1), next_y + step_y


@njit(cache=True)
def mark(tx, rx, links, los, marks):
    """Marks the voxel where each link's run of updates begins."""
    path = np.empty((marks.shape[1] + marks.shape[2] + 2, 4), np.int32)
    for n in range(len(links)):
        kind = 0 if los[n] else 1
        for k in range(follow(tx[links[n]], rx[links[n]], path)):
            marks[kind, path[k, 0], path[k, 1], path[k, 2 + kind]] += 1


@njit(cache=True)
def blocked_masks(tx, rx, links, voxel_masks):
    """Eq. (35) for every pair of rates at once, one bit each."""
    path = np.empty((voxel_masks.shape[0] + voxel_masks.shape[1] + 2, 4), np.int32)
    masks = np.zeros(len(links), np.int64)
    for n in range(len(links)):
        for k in range(follow(tx[links[n]], rx[links[n]], path)):
            masks[n] |= voxel_masks[path[k, 0], path[k, 1], path[k, 2]]
    return masks


def log_odds(marks, steps):
    counts = np.stack([marks[0].cumsum(axis=2), marks[1, :, :, ::-1].cumsum(axis=2)[:, :, ::-1]], axis=-1)
    return INITIAL + counts @ steps.T


def held_out(ends, rng):
    """A fifth of the distinct positions."""
    position, distinct = pd.factorize(ends[:, 0] + 1j * ends[:, 1])
    return (rng.permutation(len(distinct)) % 5 == 0)[position]


def main(survey_path, output_path, tx_power_dbm):
    beams = [f"rsrp_{beam}" for beam in range(64)]
    ends = [f"{end}_{axis}" for end in ("tx", "rx") for axis in "xyz"]
    table = pd.read_csv(survey_path, usecols=ends + beams, dtype=dict.fromkeys(beams, np.float32))
    tx, rx, rsrp_dbm = table[ends[:3]].to_numpy(), table[ends[3:]].to_numpy(), table[beams].to_numpy()
    y, d, omega = features(tx, rx, rsrp_dbm, float(tx_power_dbm))

    rng = np.random.default_rng(1)
    new_tx, new_rx = held_out(tx, rng), held_out(rx, rng)
    train, test = np.flatnonzero(~new_tx & ~new_rx), np.flatnonzero(new_tx & new_rx)
    fold_laws, fold_psi, fold_z, _ = em(y[train], d[train], omega[train])
    laws, psi, z, ll = em(y, d, omega, (fold_laws, fold_psi))

    corner = np.floor(np.minimum(tx.min(axis=0), rx.min(axis=0)) / CELL_M)
    a, b = np.ascontiguousarray(tx / CELL_M - corner), np.ascontiguousarray(rx / CELL_M - corner)
    marks = np.zeros((2, *(np.maximum(a.max(axis=0), b.max(axis=0)).astype(int) + 2)), np.int32)
    los_error, nlos_error = ((beta - alpha * d[test] - y[test]) ** 2 for alpha, beta, _ in fold_laws)
    bits = 1 << np.arange(len(STEPS))
    certainty, above, trials = np.maximum(fold_z, 1 - fold_z), np.inf, []
    for threshold in LAMBDAS:
        chosen, above = (certainty >= threshold) & (certainty < above), threshold
        mark(a, b, train[chosen], fold_z[chosen] > 0.5, marks)
        masks = blocked_masks(a, b, test, (log_odds(marks, STEPS) > 0) @ bits)
        squared = los_error.sum() + (nlos_error - los_error) @ (masks[:, None] & bits != 0)
        trials.append((squared.min(), threshold, squared.argmin()))
    squared, threshold, rates = min(trials)

    chosen = np.flatnonzero(np.maximum(z, 1 - z) >= threshold)
    marks[:] = 0
    mark(a, b, chosen, z[chosen] > 0.5, marks)
    np.savez(output_path, tx=tx, rx=rx, rsrp_dbm=rsrp_dbm, z=z, laws=laws, psi=psi, map=log_odds(marks, STEPS[rates]))

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    los, nlos = (dict(zip(("alpha", "beta", "sigma"), law)) for law in laws)
    print(json.dumps({"los": los, "nlos": nlos, "validation": {"rmseDb": np.sqrt(squared / len(test))}}))
    print(f"peak bytes {peak}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
