import { InputError, suggestName } from "@manybody/core";
import type { ConstantNode, FunctionNode, MathNode, OperatorNode, ParenthesisNode, SymbolNode } from "mathjs";
import { excerpt, parseSyntax } from "./syntax";

export type Parameters = Readonly<Record<string, number>>;

const CONSTANTS: Parameters = { pi: Math.PI, e: Math.E };
const FUNCTION_NAMES = [
  "sqrt",
  "exp",
  "log",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "abs",
] as const;
const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  pow: (a, b) => a ** b,
  unaryMinus: (a) => -a,
  unaryPlus: (a) => a,
};

function evaluate(node: MathNode, parameters: Parameters): number {
  if (node.type === "ParenthesisNode") return evaluate((node as ParenthesisNode).content, parameters);
  if (node.type === "ConstantNode" && typeof (node as ConstantNode).value === "number")
    return Number((node as ConstantNode).value);
  if (node.type === "SymbolNode") {
    const { name } = node as SymbolNode;
    const scope = [parameters, CONSTANTS].find((names) => Object.hasOwn(names, name));
    if (scope) return scope[name];
    throw new InputError(`"${name}" is not a parameter. ${suggestName(name, Object.keys(parameters))}`);
  }
  if (node.type === "FunctionNode") {
    const { fn, args } = node as FunctionNode;
    const name = FUNCTION_NAMES.find((known) => known === fn.name);
    if (!name)
      throw new InputError(`"${fn.name}" is not a function. ${suggestName(String(fn.name), FUNCTION_NAMES)}`);
    if (args.length !== 1) throw new InputError(`${name} takes one argument.`);
    return Math[name](evaluate(args[0], parameters));
  }
  const { fn, args, implicit } = node as OperatorNode;
  if (node.type !== "OperatorNode" || !Object.hasOwn(OPERATIONS, fn) || implicit) {
    throw new InputError(`${excerpt(node.toString())} is not arithmetic. Write each product with *.`);
  }
  const [a, b] = args.map((argument) => evaluate(argument, parameters));
  return OPERATIONS[fn](a, b);
}

/** The value of arithmetic such as "U/2" or "sqrt(3)". It cannot run code. */
export function evaluateExpression(text: string, parameters: Parameters = {}): number {
  const value = evaluate(parseSyntax(text), parameters);
  if (Number.isFinite(value)) return value;
  throw new InputError(`${excerpt(text)} gives ${value}, not a finite real number.`);
}
