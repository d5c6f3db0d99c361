"""DMRG by TeNPy and block2. Usage: dmrg.py PEER MODEL BOND_DIMENSION, where MODEL is spin-one, hubbard or an FCIDUMP file.

Both double the bond dimension as we do, and stop when a sweep changes the energy by less than TOLERANCE.
"""

import os
import sys
import tempfile
import warnings

from common import report  # First, since it sets up OpenBLAS.
import numpy as np

TOLERANCE = 1e-8
peer, model, largest = sys.argv[1], sys.argv[2], int(sys.argv[3])
ladder = [largest]
while ladder[0] >= 48:
    ladder.insert(0, -(-ladder[0] // 2))


def with_tenpy():
    import tenpy
    from tenpy.models.hubbard import FermiHubbardChain
    from tenpy.models.spins import SpinChain

    warnings.simplefilter("ignore")

    def solve():
        if model == "spin-one":
            chain = SpinChain(dict(L=100, S=1, Jx=1, Jy=1, Jz=1, conserve="Sz", bc_MPS="finite"))
            start, size = ["up", "down"] * 49 + ["up", "0.0"], 139
        else:
            chain = FermiHubbardChain(dict(L=32, t=1, U=4, cons_N="N", cons_Sz="Sz", bc_MPS="finite"))
            start, size = ["up", "down"] * 16, 18
        state = tenpy.MPS.from_product_state(chain.lat.mps_sites(), start, unit_cell_width=len(start))
        # Its sweeps go there and back, and its tolerance is relative.
        options = dict(
            chi_list={0: ladder[0], **{at + 1: own for at, own in enumerate(ladder)}},
            trunc_params=dict(svd_min=3e-8),
            max_E_err=TOLERANCE / size,
            max_S_err=1,
            min_sweeps=len(ladder),
            mixer=False,
            max_trunc_err=1,
        )
        return tenpy.TwoSiteDMRGEngine(state, chain, options).run()[0]

    report("physics-tenpy", solve)


def with_block2(scratch):
    from pyblock2.driver.core import DMRGDriver, MPOAlgorithmTypes, SymmetryTypes

    def solve():
        symmetry = SymmetryTypes.SGB if model == "spin-one" else SymmetryTypes.SZ
        driver = DMRGDriver(scratch=scratch, symm_type=symmetry, n_threads=int(os.environ["OMP_NUM_THREADS"]), stack_mem=4 << 30)
        noises = [1e-4, 1e-4, 0]
        if model == "spin-one":
            driver.initialize_system(n_sites=100, heis_twos=2, heis_twosz=2)
            terms = driver.expr_builder()
            for site in range(99):
                for word, value in ("PM", 0.5), ("MP", 0.5), ("ZZ", 1):
                    terms.add_term(word, [site, site + 1], value)
            operator = driver.get_mpo(terms.finalize(adjust_order=False))
        elif model == "hubbard":
            driver.initialize_system(n_sites=32, n_elec=32, spin=0)
            terms = driver.expr_builder()
            for site in range(32):
                terms.add_term("cdCD", [site] * 4, 4)
                for word in ("cd", "CD") * (site < 31):
                    terms.add_term(word, [site, site + 1, site + 1, site], [-1, -1])
            operator = driver.get_mpo(terms.finalize())
        else:
            driver.read_fcidump(model, pg="c1", iprint=0)
            driver.initialize_system(n_sites=driver.n_sites, n_elec=driver.n_elec, spin=0)
            operator = driver.get_qc_mpo(driver.h1e, driver.g2e, driver.ecore, algo_type=MPOAlgorithmTypes.FastBlockedSVD, cutoff=1e-24, iprint=0)
            noises = [1e-4] * 6 + [1e-5] * (2 * len(ladder) - 2) + [0]
        dimensions = [ladder[0]] * 4 + [own for own in ladder for _ in range(2)]
        # Without even occupations to start from, electrons take dozens of sweeps to spread.
        occupations = None if model == "spin-one" else [1] * driver.n_sites
        state = driver.get_random_mps(tag="state", bond_dim=ladder[0], occs=occupations)
        residuals = [1e-6] * 6 + [1e-8] * (len(dimensions) - 8) + [1e-10]
        return driver.dmrg(operator, state, n_sweeps=60, tol=TOLERANCE, bond_dims=dimensions, noises=noises, thrds=residuals, cutoff=1e-15, iprint=0)

    report("block2", solve)


if peer == "tenpy":
    with_tenpy()
else:
    with tempfile.TemporaryDirectory() as folder:
        with_block2(folder)
