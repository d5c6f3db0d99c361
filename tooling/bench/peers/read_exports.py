"""Reads our exports with other programs, and prints the ground-state energy that each leads to.

Usage: read_exports.py FILE …
"""

import json
import sys
from functools import reduce

import h5py
import numpy as np
from pyscf import fci
from pyscf.tools import fcidump
from scipy.sparse import coo_matrix
from struqture_py import fermions, spins


def ground_state(constant, h, eri, electrons, two_sz):
    per_spin = ((electrons + two_sz) // 2, (electrons - two_sz) // 2)
    solver = fci.direct_spin1.FCI()
    return solver.kernel(h, eri, len(h), per_spin, ecore=constant, tol=1e-12, max_cycle=1000, max_space=40)[0]


def from_fcidump(path):
    text = fcidump.read(path, verbose=False)
    return "PySCF, FCIDUMP", ground_state(text["ECORE"], text["H1"], text["H2"], text["NELEC"], text["MS2"])


def from_npz(path):
    arrays = np.load(path)
    chemists = arrays["h2"].transpose(0, 2, 1, 3).copy()
    counts = int(arrays["electrons"]), int(arrays["two_sz"])
    return "NumPy, npz", ground_state(float(arrays["e0"]), arrays["h1"], chemists, *counts)


def from_struqture(path):
    text = open(path).read()
    version = 2 if "serialisation_meta" in text else 1
    is_pauli = "PauliHamiltonian" in text or "number_spins" in text
    kind = spins.PauliHamiltonian if is_pauli else fermions.FermionHamiltonian
    hamiltonian = kind.from_json(text) if version == 2 else kind.from_json_struqture_1(text)
    pauli = hamiltonian if is_pauli else hamiltonian.jordan_wigner()
    count = pauli.current_number_spins()
    matrix = coo_matrix(pauli.sparse_matrix_coo(count), shape=(2**count, 2**count))
    return f"struqture-py, version {version}", np.linalg.eigvalsh(matrix.toarray())[0]


def from_triqs(path):
    table = h5py.File(path)["H"]
    layout = [("is_real", "i4"), ("re", "f8"), ("im", "f8"), ("op_indices", "i8", (4,))]
    assert [(name, table.dtype[name]) for name in table.dtype.names] == [(name, np.dtype(layout)[name]) for name, *_ in layout]
    assert table.ndim == 1 and table.attrs["Format"] in ("Operator", b"Operator")
    modes = table.attrs["fundamental_operator_set"]
    assert modes.ndim == 2 and modes.dtype.kind == "S"
    count = len(modes)
    parts = lambda mode: [np.diag([1, -1])] * mode + [np.array([[0, 0], [1, 0]])] + [np.eye(2)] * (count - mode - 1)
    creators = [reduce(np.kron, parts(mode)) for mode in range(count)]
    factor = lambda index: creators[index - 1] if index > 0 else creators[-index - 1].T
    product = lambda indices: reduce(np.matmul, [factor(index) for index in indices if index], np.eye(2**count))
    matrix = sum(complex(row["re"], row["im"]) * product(row["op_indices"]) for row in table[:])
    return "h5py, TRIQS", np.linalg.eigvalsh(matrix)[0]


READERS = {"fcidump": from_fcidump, "npz": from_npz, "json": from_struqture, "h5": from_triqs}
results = (READERS[path.rsplit(".", 1)[1]](path) for path in sys.argv[1:])
print(json.dumps({reader: float(energy) for reader, energy in results}))
