// A separate entry, so that only programs that read text load the parser.
export type { Parameters } from "./text/evaluate";
export { evaluateExpression } from "./text/evaluate";
