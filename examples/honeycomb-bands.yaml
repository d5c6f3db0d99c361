# Run with --plot. Spinless fermions repel their neighbours; an energy difference between the sublattices opens the Dirac point at K.
title: Interacting bands of the honeycomb lattice
parameters: { V: 1, mass: 0.05 }
model:
  type: unit-cell
  system:
    { site_type: spinless_fermions, cluster_size: [3, 2], system_boundary_conditions: [periodic, periodic] }
  unitcell:
    lattice_vectors: [[sqrt(3), 0], [sqrt(3)/2, 1.5]]
    atoms:
      - { id: 0, position: [0, 0], e0: mass }
      - { id: 1, position: [sqrt(3)/2, 0.5], e0: -mass }
    bonds:
      - { id_from: 0, id_to: 1, translation: [0, 0], t: -1, U: V }
      - { id_from: 0, id_to: 1, translation: [-1, 0], t: -1, U: V }
      - { id_from: 0, id_to: 1, translation: [0, -1], t: -1, U: V }
tasks:
  - type: cpt
    path: { through: [G, K, M, G], count: 120 }
    frequencies: { from: -5, to: 5, count: 251 }
    broadening: 0.08
    interference: false
