"""Reads our exports with other programs, and prints the ground-state energy that each leads to.

Usage: read_exports.py FCIDUMP NPZ
"""

import json
import sys

import numpy as np
from pyscf import fci
from pyscf.tools import fcidump


def ground_state(constant, h, eri, electrons, two_sz):
    per_spin = ((electrons + two_sz) // 2, (electrons - two_sz) // 2)
    solver = fci.direct_spin1.FCI()
    return float(solver.kernel(h, eri, len(h), per_spin, ecore=constant, tol=1e-12, max_cycle=1000, max_space=40)[0])


text = fcidump.read(sys.argv[1], verbose=False)
arrays = np.load(sys.argv[2])
chemists = arrays["h2"].transpose(0, 2, 1, 3).copy()
energies = {
    "PySCF, from the FCIDUMP": ground_state(text["ECORE"], text["H1"], text["H2"], text["NELEC"], text["MS2"]),
    "NumPy, from the npz": ground_state(float(arrays["e0"]), arrays["h1"], chemists, int(arrays["electrons"]), int(arrays["two_sz"])),
}
print(json.dumps(energies))
