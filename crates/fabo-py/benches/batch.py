"""Times fabo.route_batch against the Rust batch call, on the same nets and in turns.

Install a release build of the package first: pip install crates/fabo-py
"""

import argparse
import statistics
import subprocess
import time
from pathlib import Path

import numpy as np

import fabo


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nets")
    parser.add_argument("--algo", default="fabo-plus")
    parser.add_argument("--copies", type=int, default=1, help="copies of the nets in one batch")
    parser.add_argument("--runs", type=int, default=7)
    arguments = parser.parse_args()

    pins = [net.pins for net in fabo.read_nets(arguments.nets)] * arguments.copies
    xy, offsets = np.concatenate(pins), np.cumsum([0, *map(len, pins)])
    manifest = Path(__file__).parents[1] / "Cargo.toml"
    rust = ["cargo", "run", "--quiet", "--release", f"--manifest-path={manifest}"]
    rust += ["--example=batch_time", "--", arguments.nets, arguments.algo, str(arguments.copies)]
    fabo.route_batch(xy, offsets, algo=arguments.algo)

    rust_times, python_times = [], []
    for _ in range(arguments.runs):
        seconds, length = subprocess.check_output(rust, text=True).split()
        rust_times.append(float(seconds))
        start = time.perf_counter()
        batch = fabo.route_batch(xy, offsets, algo=arguments.algo)
        python_times.append(time.perf_counter() - start)
        if batch.edge_lengths.sum() != int(length):
            raise SystemExit("the installed package and this checkout give different trees")

    for name, summary in [("best", min), ("median", statistics.median)]:
        ours, theirs = summary(python_times), summary(rust_times)
        print(f"{name}: Python {ours:.4f} s, Rust {theirs:.4f} s, ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main()
