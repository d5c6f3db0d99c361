// What the host sets. A name that ends in "At" is an address.

export let wordCount = 0;
export let hasImaginary = false;
export let modes = 0;
export let sites = 0;
export let electrons = 0;
export let isFermionic = false;
export let scatters = false;

export let pairsAt: usize = 0;
export let pairCount = 0;
export let oneBodyAt: usize = 0;
export let twoBodyAt: usize = 0;
export let oneBodyImaginaryAt: usize = 0;
export let twoBodyImaginaryAt: usize = 0;
export let repulsionsAt: usize = 0;
export let fockAt: usize = 0;
export let referenceAt: usize = 0;
export let referenceEnergy: f64 = 0;
export let referenceFock: f64 = 0;

/** See generators/tables.ts. */
export let electronChoicesAt: usize = 0;
export let electronChoiceCount = 0;
export let inversesAt: usize = 0;
export let singleHeadsAt: usize = 0;
export let singleSlotsAt: usize = 0;
export let singleEntriesAt: usize = 0;
export let singleRowsAt: usize = 0;
export let hasSingleRows = false;
export let doubleHeadsAt: usize = 0;
export let doubleSlotsAt: usize = 0;
export let isUniform = false;
export let labelCount = 0;
export let labelsAt: usize = 0;
export let labelSumsAt: usize = 0;
export let partnersAt: usize = 0;
export let alikeHeadsAt: usize = 0;
export let alikeAt: usize = 0;

export let level = 0;
export let realAmplitudes = false;
export let spawnCutoff: f64 = 0;
export let initiatorThreshold: f64 = 0;
/** 0 without quasi-Newton steps. */
export let newtonThreshold: f64 = 0;
export let newtonValue: f64 = 0;
export let timeStep: f64 = 0;
export let coreCount = 0;

export let rank = 0;
export let ranks = 0;
/** One for each rank. It starts with its length in bytes, and a word for the host. */
export let outboxesAt: usize = 0;
export let outboxBytes: usize = 0;

/** Room for one determinant each, and for lists of modes. */
export let parentAt: usize = 0;
export let childAt: usize = 0;
export let changedAt: usize = 0;
export let occupiedAt: usize = 0;
export let holesAt: usize = 0;
export let particlesAt: usize = 0;
export let levelStartsAt: usize = 0;
export let levelsAt: usize = 0;
/** The doubles of walkers/settings.ts's Tally, in its order. */
export let tallyAt: usize = 0;
/** The end of all the above. Scratch space, the records and the hash table follow. */
export let scratchAt: usize = 0;
