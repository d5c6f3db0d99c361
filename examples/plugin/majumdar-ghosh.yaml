title: Two dimer states, each with the energy -3/8 a site
units: { energy: eV }
model: { type: j1-j2, sites: 12, J1: 1, J2: 1/2 }
sector: { twoSz: 0 }
tasks: [{ type: eigenstates, count: 3 }]
