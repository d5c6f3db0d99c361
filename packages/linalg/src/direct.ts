import { type DirectProduct, directKernels } from "@manybody/kernels";
import { ProductOperator } from "./operator";
import { kernelProduct } from "./product";
import type { Operator } from "./protocol";

/** A Hermitian operator in the form of direct configuration interaction, or half of one. `blas` is the library in use. */
export function directOperator(product: DirectProduct): Operator & { readonly blas?: string } {
  const [re, im] = directKernels(product);
  const dimension = product.blocks.reduce((total, [rows, columns]) => total + rows * columns, 0);
  const operator: Operator = new ProductOperator(
    [dimension, dimension],
    im ? "complex" : "real",
    kernelProduct(re, im),
    () => operator,
  );
  return Object.assign(operator, { blas: re.blas });
}
