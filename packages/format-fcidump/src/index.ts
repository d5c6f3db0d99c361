export type { FcidumpChunk } from "./lines";
export type { ReadFcidumpOptions } from "./read";
export { readFcidump, readFcidumpStream } from "./read";
export type { WriteFcidumpOptions } from "./write";
export { writeFcidump, writeFcidumpTo } from "./write";
