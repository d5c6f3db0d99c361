# Run with --plot. Electrons start on the left half of a wire. Repulsion binds them in pairs, which move slowly.
title: Transport after a quench
model: { type: hubbard, lattice: { shape: chain, size: [8], boundary: open }, t: 1, U: U }
tasks:
  - type: evolve
    initial: { product: [double, double, double, double, empty, empty, empty, empty] }
    times: { from: 0, to: 8, count: 81 }
    observables: { right half: n(4) + n(5) + n(6) + n(7) }
sweep: { U: [0, 2, 4, 8] }
