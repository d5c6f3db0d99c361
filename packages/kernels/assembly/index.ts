// Every kernel has one signature: (job record, chunk number, this thread's scratch space).

export { batched } from "./batched";
export { coupled } from "./coupled";
export { kronecker } from "./kronecker";
export { sparse } from "./sparse";
export { strided } from "./strided";
export { combine, dots, random } from "./vectors";
