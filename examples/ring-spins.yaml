# Every site is found to be a spin. The exchange is 4t²/U = 0.2, and both spectra are shown.
title: The spins of a Hubbard ring
model:
  type: hubbard
  lattice: { shape: chain, size: [6], boundary: periodic }
  t: 1
  U: 20
tasks:
  - { type: find-spins }
  - { type: spin-map, spinOrbitals: [0, 1, 2, 3, 4, 5], count: 6 }
