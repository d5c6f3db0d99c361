# Run with --plot. One flipped spin spreads through a ferromagnet as magnons, whose band is 1 - cos k.
title: Spin waves in a ferromagnetic ring
model: { type: heisenberg, lattice: { shape: chain, size: [24] }, J: -1 }
sector: { twoSz: 24 }
tasks:
  - type: evolve
    initial: { eigenstate: 0, apply: Sm(0) }
    times: { from: 0, to: 12, count: 121 }
    observables: { site 0: Sz(0), site 2: Sz(2), site 5: Sz(5), site 9: Sz(9) }
  - type: structure-factor
    operator: Sm(p)
    path: { through: [[0], [1]], count: 25 }
    frequencies: { from: -0.5, to: 2.5, count: 151 }
    broadening: 0.08
