"""Moves cells down the gradient of their nets' Steiner length, with NumPy alone.

There is no density term, so only the fixed pads keep the cells apart.
"""

import numpy as np

import fabo

CELLS, PADS, NETS, SIDE = 300, 60, 400, 100.0

random = np.random.default_rng(1)
cells = random.uniform(0, SIDE, (CELLS, 2))  # In microns. The first PADS stay where they are.
offsets = np.concatenate([[0], random.integers(2, 7, NETS).cumsum()])
cell_of_pin = random.integers(0, CELLS, offsets[-1])
pins_of_cell = np.bincount(cell_of_pin, minlength=CELLS).clip(1)[:, None]

lengths = []
for step in np.geomspace(SIDE / 10, SIDE / 500, 40):
    trees = fabo.route_batch(cells, offsets, pins=cell_of_pin, scale=1000, effort="low")
    lengths.append(trees.edge_lengths.sum())
    slope = np.zeros_like(cells)
    np.add.at(slope, cell_of_pin, trees.gradient())
    cells[PADS:] -= step * (slope / pins_of_cell)[PADS:]

print(f"{lengths[0]:.0f} microns of wire became {lengths[-1]:.0f}")
