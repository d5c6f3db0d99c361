export type { NoiseTerm, ReadStruqtureOptions, Struqture } from "./read";
export { readStruqture } from "./read";
export type { StruqtureContent, WriteStruqtureOptions } from "./write";
export { writeStruqture } from "./write";
