"""The ground state of a density-density electron model, by one peer.

Usage: electrons.py PEER NPZ ELECTRONS RESIDUAL ENERGY_SCALE. Prints one line of JSON. Each peer takes
the fastest route through its public interface that was found on the 12-site ring.
"""

import sys

from common import arpack, report  # First, since it sets up OpenBLAS.
import numpy as np
from scipy.sparse.linalg import LinearOperator


def with_quspin():
    from quspin.basis import spinful_fermion_basis_general
    from quspin.operators import hamiltonian

    def solve(constant, h, gamma, per_spin, residual, scale):
        sites = len(h)
        pairs = [(p, q) for p in range(sites) for q in range(sites)]
        hops = [[h[p, q], p, q] for p, q in pairs if h[p, q]]
        same = [[gamma[p, q], p, q] for p, q in pairs if p < q and gamma[p, q]]
        opposite = [[gamma[p, q], p, q] for p, q in pairs if gamma[p, q]]
        terms = [["+-|", hops], ["|+-", hops], ["nn|", same], ["|nn", same], ["n|n", opposite]]
        basis = spinful_fermion_basis_general(sites, Nf=(per_spin, per_spin))
        checks = dict(check_symm=False, check_herm=False, check_pcon=False)
        matrix = hamiltonian([term for term in terms if term[1]], [], basis=basis, dtype=np.float64, **checks)
        # eigsh on the stored matrix beats its threaded product, whose threads compete with those of BLAS.
        return constant + arpack(matrix.tocsr(), residual, scale)

    return solve


def with_pyscf():
    from pyscf import lib
    from pyscf.fci import cistring, direct_spin0

    def solve(constant, h, gamma, per_spin, residual, scale):
        # The singlet one-electron product with a stored diagonal is 25 times faster than the full-CI product.
        sites = len(h)
        links = cistring.gen_linkstr_index_trilidx(range(sites), per_spin)
        eri = np.einsum("pq,pr,qs->prqs", gamma, np.eye(sites), np.eye(sites))
        electrons = (per_spin, per_spin)
        diagonal = direct_spin0.make_hdiag(h, eri, sites, electrons).ravel()
        hopping = h - np.diag(np.diag(h))

        def product(x):
            matrix = x.reshape(len(links), len(links))
            return direct_spin0.contract_1e(hopping, matrix, sites, electrons, links).ravel() + diagonal * x

        start = lib.transpose_sum(np.random.default_rng(1).random((len(links), len(links))) - 0.5).ravel()
        return constant + arpack(LinearOperator((start.size,) * 2, product, dtype=float), residual, scale, start)

    return solve


def with_ffsim():
    import ffsim

    def solve(constant, h, gamma, per_spin, residual, scale):
        # A FermionOperator for the hopping with a stored diagonal beats DiagonalCoulombHamiltonian sixfold.
        sites = len(h)
        electrons = (per_spin, per_spin)
        spins = [(ffsim.cre_a, ffsim.des_a), (ffsim.cre_b, ffsim.des_b)]
        terms = {(up(p), down(q)): h[p, q] for p, q in zip(*np.nonzero(h)) for up, down in spins}
        hopping = ffsim.linear_operator(ffsim.FermionOperator(terms), sites, electrons)
        same_spin = gamma - np.diag(np.diag(gamma))
        coulomb = ffsim.contract.diag_coulomb_linop((same_spin, gamma, same_spin), sites, electrons)
        diagonal = (coulomb @ np.ones(hopping.shape[0], dtype=complex)).real

        def product(x):
            return (hopping @ x.astype(complex)).real + diagonal * x

        return constant + arpack(LinearOperator(hopping.shape, product, dtype=float), residual, scale)

    return solve


def main(peer, path, electrons, residual, scale):
    solve = {"quspin": with_quspin, "pyscf": with_pyscf, "ffsim": with_ffsim}[peer]()
    arrays = np.load(path)
    gamma = np.einsum("pqpq->pq", arrays["h2"]).copy()
    constant = float(arrays["e0"])
    settings = (int(electrons) // 2, float(residual), abs(float(scale) - constant))
    report(peer, lambda: solve(constant, arrays["h1"], gamma, *settings))


main(*sys.argv[1:])
