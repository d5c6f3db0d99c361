export type { FcidumpChunk, ReadFcidumpOptions } from "./read";
export { readFcidump, readFcidumpStream } from "./read";
export type { WriteFcidumpOptions } from "./write";
export { writeFcidump, writeFcidumpTo } from "./write";
