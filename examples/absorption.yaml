# Run with --plot.
title: The absorption of naphthalene
units: { energy: eV }
model: { type: ppp, smiles: c1ccc2ccccc2c1 }
tasks:
  - { type: absorption, frequencies: { from: 3, to: 9, count: 301 }, broadening: 0.1 }
