import { type DirectProduct, directKernels } from "@manybody/kernels";
import { ProductOperator } from "./operator";
import { kernelProduct } from "./product";
import type { Operator } from "./protocol";

/** A Hermitian operator in the form of direct configuration interaction. */
export function directOperator(product: DirectProduct): Operator {
  const [re, im] = directKernels(product);
  const dimension = product.blocks.reduce((total, [rows, columns]) => total + rows * columns, 0);
  const operator: Operator = new ProductOperator(
    [dimension, dimension],
    im ? "complex" : "real",
    kernelProduct(re, im),
    () => operator,
  );
  return operator;
}
