export { diagonalizeBlocks, orthonormalizeBlocks } from "./dense/block-factors";
export type { Block, Target } from "./dense/product-plan";
export { blockAt, ProductPlan, subBlock, transposed } from "./dense/product-plan";
