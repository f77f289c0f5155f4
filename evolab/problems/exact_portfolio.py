"""The efficient frontier, by least squares with no negative unknowns."""

import numpy as np

from evolab.arrays import Floats

INSISTENCE = 1e5  # on the wanted return; it is missed by about the inverse of this, squared


def efficient_weights(means: Floats, covariance: Floats, points: int) -> Floats:
    """A row for each of some evenly spaced returns, from the safest portfolio's to the highest."""
    sizes, axes = np.linalg.eigh(covariance / (abs(covariance).max() or 1))
    root = np.sqrt(np.maximum(sizes, 0))[:, None] * axes.T  # so that the variance is |root @ w|²
    gains = (means - means.min()) / (np.ptp(means) or 1)
    weights = np.zeros((points, len(means)))
    weights[0] = least_variance(root)
    top = gains == gains.max()
    weights[-1, top] = least_variance(root[:, top])
    wanted = np.linspace(weights[0] @ gains, gains.max(), points)
    if wanted[-1] - wanted[0] < 1e-9:
        return weights[-1:]
    unknown = [(0, points - 1)]  # the rows between these
    while unknown:
        low, high = unknown.pop()
        if np.array_equal(weights[low] > 0, weights[high] > 0):
            # While the same assets are held, their weights change in a straight line.
            weights[low : high + 1] = np.linspace(weights[low], weights[high], high - low + 1)
        elif high - low > 1:
            middle = (low + high) // 2
            weights[middle] = least_variance(
                np.vstack([root, INSISTENCE * (gains - wanted[middle])])
            )
            unknown += [(low, middle), (middle, high)]
    return weights


def least_variance(root: Floats) -> Floats:
    """Only the proportions matter, so a sum of 1 need only be asked for, and then made exact."""
    from scipy.optimize import nnls

    assets = root.shape[1]
    wanted = np.append(np.zeros(len(root)), 1)
    amounts, _ = nnls(np.vstack([root, np.ones(assets)]), wanted, maxiter=100 * assets)
    return np.asarray(amounts / amounts.sum())
