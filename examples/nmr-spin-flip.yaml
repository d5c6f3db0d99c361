# Run with --plot. The three protons of a vinyl group at 60 MHz, with typical shifts (ppm) and couplings (Hz).
# The unit of energy is 1 rad/s, so times are in seconds.
title: A spin flip in an NMR molecule
parameters: { w: 2*pi*60, J01: 2*pi*17.9, J02: 2*pi*11.8, J12: 2*pi*0.9 }
model:
  type: terms
  particles: spins
  sites: 3
  hamiltonian:
    - -w * ((1e6 + 5.7)*Sz(0) + (1e6 + 6.2)*Sz(1) + (1e6 + 6.1)*Sz(2))
    - J01 * (Sx(0)*Sx(1) + Sy(0)*Sy(1) + Sz(0)*Sz(1))
    - J02 * (Sx(0)*Sx(2) + Sy(0)*Sy(2) + Sz(0)*Sz(2))
    - J12 * (Sx(1)*Sx(2) + Sy(1)*Sy(2) + Sz(1)*Sz(2))
tasks:
  - { type: eigenstates, count: 8 }
  - type: evolve
    initial: { eigenstate: 0, apply: Sp(2) + Sm(2) }
    times: { from: 0, to: 0.2, count: 201 }
    observables: { spin 0: Sz(0), spin 1: Sz(1), spin 2: Sz(2) }
