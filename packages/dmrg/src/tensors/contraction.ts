// Whole passes over a state.

import type { Complex } from "@manybody/core";
import { type Dtype, withWorkspace } from "@manybody/linalg";
import { type Chain, reversed } from "../chain/chain";
import { FINISHED, type ProductOperator, WAITING } from "../operator/site-tensor";
import { boundary, type Environment, extended, Side, traceOf } from "./environment";
import { dtypeOf, type State, type Tensor } from "./tensor";

export function grown(
  chain: Chain,
  environment: Environment,
  operator: Pick<ProductOperator, "tensors">,
  ket: Tensor,
  bra: Tensor = ket,
): Environment {
  const passage = operator.tensors[ket.rows.position].passage(ket.rows.direction);
  return withWorkspace((workspace) =>
    extended(chain, new Side(environment, passage, ket.rows, bra.rows, workspace), ket, bra),
  );
}

/** The environment of no sites, at the end where this tensor's rows begin. */
export function openEnd(
  chain: Chain,
  { tensors }: ProductOperator,
  { rows }: Tensor,
  dtype: Dtype,
  isIdentity = true,
): Environment {
  const { shiftsBefore, shiftsAfter } = tensors[rows.position];
  return rows.direction === 1
    ? boundary(chain, rows.inner, shiftsBefore, WAITING, dtype, isIdentity)
    : boundary(chain, rows.inner, shiftsAfter, FINISHED, dtype, isIdentity);
}

export function expectationOf(
  chain: Chain,
  operator: ProductOperator,
  { tensors, direction }: State,
): Complex {
  const dtype = operator.isComplex ? "complex" : dtypeOf(tensors[0].data);
  const start = openEnd(chain, operator, tensors[tensors.length - 1], dtype);
  const whole = tensors.reduceRight(
    (environment, tensor) => grown(chain, environment, operator, tensor),
    start,
  );
  return traceOf(whole, reversed(direction) === 1 ? FINISHED : WAITING);
}
