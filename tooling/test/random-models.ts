import { bosonSpace } from "@manybody/bosons";
import { seededRandom } from "@manybody/core";
import { electronSpace, spinlessSpace } from "@manybody/fermions";
import { restrictSpace, sum, tensorProduct, term } from "@manybody/operators";
import { spinSpace } from "@manybody/spins";

// A word is a list of factors: a species, with + to raise, - to lower or z.
const SPINS = ["spinz", "spinz spinz", "spin+ spin-", "spin+ spin- spinz"];
const SPINLESS = ["fermion+ fermion-", "fermion+ fermion+ fermion- fermion-"];
const ELECTRONS = ["up+ up-", "down+ down-", "up+ down+ down- up-", "up+ up+ up- up-"];
const BOSONS = ["boson+ boson-", "boson+ boson+ boson- boson-"];

export const KINDS = {
  spins: [spinSpace({ sites: 6, twoSz: 0 }), SPINS],
  "mixed spins, with no symmetry": [spinSpace({ sites: 4, spin: [1, 0.5, 1.5, 0.5] }), [...SPINS, "spin+"]],
  "spins, modulo 6": [spinSpace({ sites: 6, twoSz: 2, modTwoSz: 6 }), [...SPINS, "spin+ spin+ spin+"]],
  "spins in a list of sectors": [spinSpace({ sites: 5, twoSz: [-3, 1, 5] }), SPINS],
  "spins in all sectors": [spinSpace({ sites: 5 }), SPINS],
  "one spin": [spinSpace({ sites: 1, spin: 2 }), ["spin+", "spinz spinz"]],
  fermions: [spinlessSpace({ sites: 7, particles: 3 }), SPINLESS],
  "fermions that pair": [spinlessSpace({ sites: 5 }), [...SPINLESS, "fermion+ fermion+"]],
  "fermions without parity": [spinlessSpace({ sites: 4 }), [...SPINLESS, "fermion+"]],
  electrons: [electronSpace({ sites: 4, particles: 5, twoSz: 1 }), ELECTRONS],
  "electrons that flip": [electronSpace({ sites: 4, particles: 3 }), [...ELECTRONS, "up+ down-"]],
  "electrons that pair": [electronSpace({ sites: 4, twoSz: 0 }), [...ELECTRONS, "up+ down+"]],
  "electrons without double occupancy": [
    electronSpace({ sites: 5, particles: 4, twoSz: 0, doubleOccupancy: false }),
    ELECTRONS,
  ],
  bosons: [bosonSpace({ sites: 4, maxOccupation: [3, 2, 4, 1], particles: 5 }), BOSONS],
  "a spin and a mode among electrons": [
    restrictSpace(
      tensorProduct(
        spinSpace({ sites: 1 }),
        electronSpace({ sites: 3 }),
        bosonSpace({ sites: 1, maxOccupation: 2 }),
      ),
      { particles: 3, twoSz: 0 },
    ),
    [...ELECTRONS, "spin+ down+ up-", "boson+ up+ up-"],
  ],
};

const ACTIONS = { "+": "raise", "-": "lower", z: "z" };
const HOLDERS = { spin: "spins", boson: "bosons", fermion: "spinless-fermions" };

/** Not Hermitian. */
export function randomTerms([space, words], complex, seed, each = 14) {
  const random = seededRandom(seed);
  const factorOf = (text) => {
    const species = text.slice(0, -1);
    const { levels } = space.subsystems.find(({ kind }) => kind === (HOLDERS[species] ?? "spinful-fermions"));
    return { species, action: ACTIONS[text.at(-1)], site: Math.floor(random() * levels.length) };
  };
  return sum(
    words.flatMap((word) =>
      Array.from({ length: each }, () =>
        term({ re: random() - 0.5, im: complex ? random() - 0.5 : 0 }, ...word.split(" ").map(factorOf)),
      ),
    ),
  );
}
