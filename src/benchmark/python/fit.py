"""Fits a model of src/test/resources/fitting with SciPy's least_squares over solve_ivp.

Usage: fit.py MODEL METHOD TOLERANCE. Prints the seconds taken, and then the fitted values.
"""

import math
import sys
import time

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

name, method, tolerance = sys.argv[1], sys.argv[2], float(sys.argv[3])
times, readings = np.loadtxt(f"src/test/resources/fitting/{name}.csv", delimiter=",", skiprows=1).T


def solve(rates, start, x, at):
    return solve_ivp(
        rates, (start, at[-1]), x, method, at, rtol=tolerance, atol=1e-3 * tolerance
    ).y


def sirs(b0, amp, peak):
    def rates(t, x):
        s, i = x.tolist()
        cases = b0 * (1 + amp * math.cos(2 * math.pi * (t - peak))) * s * i
        return 1.2 * (1 - s - i) - cases, cases - 52 * i

    return np.log(solve(rates, 0, [0.58, 0.008], times)[1])


def oral(ka, vol, vmax):
    def rates(_, x):
        gut, c = x.tolist()
        return -ka * gut, ka * gut / vol - vmax * c / (10 + c)

    x, found = np.zeros(2), []
    for dose in np.arange(0, times[-1], 12):
        rows = times[(times >= dose) & (times < dose + 12)]
        y = solve(rates, dose, x + [300, 0], np.append(rows, dose + 12))
        x = y[:, -1]
        found.extend(y[1, :-1])
    return np.array(found)


model, first = {"sirs": (sirs, [80, 0.05, 0.2]), "oral": (oral, [0.5, 50, 1])}[name]
begun = time.perf_counter()
fit = least_squares(lambda p: model(*p) - readings, first, x_scale="jac")
print(time.perf_counter() - begun, *fit.x, sep="\n")
