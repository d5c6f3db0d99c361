// Every kernel has one signature: (job record, chunk number, this thread's scratch space).

export { batched } from "./batched";
export { coupled } from "./coupled";
export { reduce } from "./householder";
export { kronecker } from "./kronecker";
export { restore } from "./restore";
export { sparse } from "./sparse";
export { strided } from "./strided";
export { sums } from "./sums";
export { combine, dots, random } from "./vectors";
