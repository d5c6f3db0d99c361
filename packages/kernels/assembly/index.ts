// Every kernel has one signature: (job record, chunk number, this thread's scratch space).
export { kronecker } from "./kronecker";
export { sparse } from "./sparse";
export { combine, dots, random } from "./vectors";
