/**
 * A reproducible stream of numbers, uniform in [0, 1) with 32 random bits each.
 * The generator is Chris Doty-Humphrey's Small Fast Counter, sfc32.
 */
export function seededRandom(seed: number): () => number {
  let a = 0x9e3779b9 | 0;
  let b = seed | 0;
  let c = Math.floor(seed / 2 ** 32) | 0;
  let counter = 1;
  const next = (): number => {
    const output = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return (output >>> 0) / 2 ** 32;
  };
  // Neighbouring seeds give unrelated streams only after some rounds.
  for (let round = 0; round < 16; round++) next();
  return next;
}
