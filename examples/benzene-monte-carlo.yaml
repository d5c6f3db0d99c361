# Run with --plot. Each task chooses its time step and population, and stops at the error that is asked for.
title: Benzene by Monte Carlo
units: { energy: eV }
model: { type: ppp, smiles: c1ccccc1 }
tasks:
  - { type: eigenstates }
  - { type: fciqmc, orbitals: hartree-fock, targetError: 0.002 }
  - { type: ccmc, orbitals: hartree-fock, targetError: 0.002 }
