"""Times one call on a net of three pins, for each type of array.

Install a release build of the package first: pip install crates/fabo-py
"""

import time
import timeit

import numpy as np

import fabo

CALLS, RUNS = 500, 40

for name in ["flute_length", "route"]:
    for kind in ["int64", "int32", "float64", "float32"]:
        names = {"call": getattr(fabo, name), "pins": np.array([(0, 0), (60, 40), (80, -20)], kind)}
        runs = timeit.repeat("call(pins)", "", time.thread_time, RUNS, CALLS, names)
        print(f"{name}, {kind}: {min(runs) / CALLS * 1e6:.2f} microseconds")
