# Frustration leaves singlets below the first triplet.
title: The kagome antiferromagnet
model: { type: heisenberg, lattice: { shape: kagome, size: [2, 2] }, J: 1 }
sector: { twoSz: 0 }
tasks:
  - type: eigenstates
    count: 12
    correlations: { spin: Sx(p)*Sx(q) + Sy(p)*Sy(q) + Sz(p)*Sz(q) }
