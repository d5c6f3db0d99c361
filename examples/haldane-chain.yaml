# In the lowest triplet, each end of the chain holds half a spin.
title: The ends of the Haldane chain
model:
  type: heisenberg
  lattice: { shape: chain, size: [40], boundary: open }
  spin: 1
  J: 1
sector: { twoSz: 2 }
tasks:
  - { type: dmrg, bondDimension: 48, densities: { magnetisation: Sz(p) } }
