title: The lowest level of a Heisenberg ring at each momentum
parameters: { k: 0 }
model: { type: heisenberg, lattice: { shape: chain, size: [16] }, J: 1 }
sector: { twoSz: 0, momentum: [k/16] }
tasks:
  - type: eigenstates
    observables: { bond: Sz(0)*Sz(1) }
    entanglement: [0, 1, 2, 3, 4, 5, 6, 7]
sweep: { k: { from: 0, to: 8, count: 9 } }
