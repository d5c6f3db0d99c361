# The nitrogen draws electrons from the carbons next to it and opposite it.
title: Pyridine's lowest states
units: { energy: eV }
model: { type: hubbard, smiles: c1ccncc1, U: 3 }
tasks:
  - type: eigenstates
    count: 6
    densities: { electrons: n(p) }
    correlations: { spin: Sz(p)*Sz(q) }
