"""The ground state of a spin or boson ring, by QuSpin.

Usage: lattices.py MODEL SITES RESIDUAL ENERGY_SCALE. Prints one line of JSON.
The general bases are as fast as the one-dimensional ones for bosons, and faster for spins.
"""

import sys

import numpy as np
from common import arpack, report
from quspin.basis import boson_basis_general, spin_basis_general
from quspin.operators import hamiltonian


def solve(model, sites, residual, scale):
    bonds = [(site, (site + 1) % sites) for site in range(sites)]
    on_bonds = lambda value: [[value, p, q] for p, q in bonds]
    if model == "bose-hubbard":
        basis = boson_basis_general(sites, Nb=sites)
        # (U/2) n (n - 1) with U = 4.
        on_sites = [["nn", [[2.0, p, p] for p in range(sites)]], ["n", [[-2.0, p] for p in range(sites)]]]
        terms = [["+-", on_bonds(-1.0)], ["-+", on_bonds(-1.0)], *on_sites]
    else:
        blocks = {"kx": ((np.arange(sites) + 1) % sites, 0)} if model == "heisenberg-momentum" else {}
        basis = spin_basis_general(sites, Nup=sites // 2, pauli=False, **blocks)
        terms = [["zz", on_bonds(1.0)], ["+-", on_bonds(0.5)], ["-+", on_bonds(0.5)]]
    checks = dict(check_symm=False, check_herm=False, check_pcon=False)
    return arpack(hamiltonian(terms, [], basis=basis, dtype=np.float64, **checks).tocsr(), residual, scale)


report("quspin", lambda: solve(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), abs(float(sys.argv[4]))))
