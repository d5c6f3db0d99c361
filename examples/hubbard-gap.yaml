# Run with --plot. The repulsion splits the band of the square lattice, and leaves a gap at half filling.
title: The Mott gap on the square lattice
parameters: { U: 8 }
model: { type: hubbard, lattice: { shape: square, size: [4, 2] }, t: 1, U: U }
tasks:
  - type: cpt
    path: { through: [G, X, M, G], count: 120 }
    frequencies: { from: -10, to: 10, count: 321 }
    broadening: 0.15
    chemicalPotential: U/2
