# The five-membered ring draws electrons from the seven-membered one, which gives azulene its dipole.
title: Azulene's orbitals, charges and bond orders
units: { energy: eV }
model: { type: huckel, smiles: c1ccc2cccc2cc1 }
tasks:
  - { type: eigenstates, count: 3 }
