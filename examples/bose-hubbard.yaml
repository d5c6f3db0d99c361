title: From a superfluid to a Mott insulator
parameters: { U: 1 }
model: { type: bose-hubbard, lattice: { shape: chain, size: [6] }, t: 1, U: U }
sector: { particles: 6 }
tasks:
  - type: eigenstates
    observables: { variance: (n(0) - 1)^2 }
    correlations: { coherence: bdag(p)*b(q) }
sweep: { U: [1, 20] }
