export { kroneckerKernel } from "./kronecker";
export type { BlockShape, KroneckerFactor, KroneckerMatrix, KroneckerTerm } from "./kronecker-terms";
export { setThreadCount, startThreads, threadCount } from "./pool";
export type { ProductFactors, ProductKernel, SparseRows } from "./product";
export { sparseKernel } from "./sparse";
export { combineVectors, dotProducts, fillRandom } from "./vectors";
export type { Workspace } from "./workspace";
export { withWorkspace } from "./workspace";
