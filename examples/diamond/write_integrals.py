"""Writes diamond's integrals on a 2x1x1 grid of k-points for ccmc.lua, and prints PySCF's CCSD energy for them.

Needs PySCF (pip install pyscf). Run it in the folder of ccmc.lua.
"""

import itertools
import json

import numpy as np
from pyscf.pbc import cc, gto, scf, tools

SIDE = 3.567  # of the cubic cell, in angstrom
K_POINTS = 2

cell = gto.M(
    a=SIDE / 2 * (1 - np.eye(3)),
    atom=[("C", (0, 0, 0)), ("C", (SIDE / 4,) * 3)],
    basis="sto-3g",
    pseudo="gth-pade",
    verbose=0,
)
k = cell.make_kpts([K_POINTS, 1, 1])
field = scf.KRHF(cell, k, exxdiv="ewald").density_fit().run(conv_tol=1e-10)
bands = cell.nao
size = K_POINTS * bands
block = [slice(at * bands, (at + 1) * bands) for at in range(K_POINTS)]

# On this small grid the orbitals could be real. Phases make them complex, as they are on any other.
orbitals = [own * np.exp(1j * np.arange(bands)) for own in field.mo_coeff]
one_body = np.zeros((size, size), complex)
for at, core in enumerate(field.get_hcore()):
    one_body[block[at], block[at]] = orbitals[at].conj().T @ core @ orbitals[at]
two_body = np.zeros((size,) * 4, complex)
for p, q, r in itertools.product(range(K_POINTS), repeat=3):
    four = [p, q, r, (p - q + r) % K_POINTS]
    values = field.with_df.ao2mo([orbitals[at] for at in four], k[four], compact=False)
    two_body[tuple(block[at] for at in four)] = values.reshape((bands,) * 4) / K_POINTS


def record(value, *indices):
    numbers = [index + 1 for index in indices] + [0] * (4 - len(indices))
    return f"({value.real:.16e},{value.imag:.16e}) {' '.join(map(str, numbers))}\n"


with open("FCIDUMP", "w") as file:
    labels = ",".join(str(orbital // bands) for orbital in range(size))
    file.write(f" &FCI NORB={size},NELEC={K_POINTS * cell.nelectron},MS2=0,\n ORBSYM={labels},\n")
    file.write(f" NPROP={K_POINTS},1,1,PROPBITLEN=8,\n &END\n")
    for tensor in two_body, one_body:
        file.writelines(record(tensor[tuple(at)], *at) for at in np.argwhere(abs(tensor) > 1e-10))
    file.writelines(record(energy, at) for at, energy in enumerate(np.concatenate(field.mo_energy)))
    file.write(record(K_POINTS * cell.energy_nuc()))

# The exchange integrals (pq|qs). Ewald's treatment of their divergence adds the Madelung constant to each (pp|pp).
madelung = tools.madelung(cell, k)
with open("FCIDUMP_X", "w") as file:
    for p, q, s in itertools.product(range(size), repeat=3):
        value = two_body[p, q, q, s] + madelung * (p == q == s)
        if abs(value) > 1e-10:
            file.write(record(value, p, q, q, s))

solver = cc.KRCCSD(field).run(conv_tol=1e-8)
# PySCF's energies are for one cell, and the file's for all k-points together.
print(json.dumps({"hartreeFock": K_POINTS * field.e_tot, "ccsd": K_POINTS * solver.e_tot}))
