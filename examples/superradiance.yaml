# Run with --plot. Atoms that share their light (sharing 1) emit it in a burst; apart (0), they decay exponentially.
title: Light from four atoms
parameters: { sharing: 1 }
model: { type: terms, particles: spins, sites: 4, hamiltonian: 0 }
tasks:
  - type: evolve
    initial: { product: [up, up, up, up] }
    times: { from: 0, to: 2.5, count: 101 }
    jumps:
      - operators: [Sm(0), Sm(1), Sm(2), Sm(3)]
        rates:
          - [1, sharing, sharing, sharing]
          - [sharing, 1, sharing, sharing]
          - [sharing, sharing, 1, sharing]
          - [sharing, sharing, sharing, 1]
    observables:
      intensity:
        - (1 - sharing) * (2 + Sz(0) + Sz(1) + Sz(2) + Sz(3))
        - sharing * (Sp(0) + Sp(1) + Sp(2) + Sp(3)) * (Sm(0) + Sm(1) + Sm(2) + Sm(3))
sweep: { sharing: [0, 0.5, 1] }
