// A sparse matrix along either axis of a block. Sixteen lanes are first gathered into a tile that stays in the cache.

import { STRIDED_LANES, StridedJob } from "../src/layout";
import { clear } from "./group-rows";
import { word } from "./operand";
import { addOne, addTwo } from "./simd";

const STATE_BYTES: usize = 8 * STRIDED_LANES;

/** Adds one run of the matrix times eight lanes of the tile. */
function rowTimesLanes(out: usize, tile: usize, first: usize, end: usize, firstValue: usize): void {
  let sum0 = v128.load(out, 0);
  let sum1 = v128.load(out, 16);
  let sum2 = v128.load(out, 32);
  let sum3 = v128.load(out, 48);
  let index = first;
  let value = firstValue;
  for (; index + 8 <= end; index += 8, value += 16) {
    const a = tile + load<usize>(index, 0) * STATE_BYTES;
    const b = tile + load<usize>(index, 4) * STATE_BYTES;
    const f = v128.load64_splat(value, 0);
    const g = v128.load64_splat(value, 8);
    sum0 = addTwo(sum0, f, v128.load(a, 0), g, v128.load(b, 0));
    sum1 = addTwo(sum1, f, v128.load(a, 16), g, v128.load(b, 16));
    sum2 = addTwo(sum2, f, v128.load(a, 32), g, v128.load(b, 32));
    sum3 = addTwo(sum3, f, v128.load(a, 48), g, v128.load(b, 48));
  }
  if (index < end) {
    const a = tile + load<usize>(index) * STATE_BYTES;
    const f = v128.load64_splat(value);
    sum0 = addOne(sum0, f, v128.load(a, 0));
    sum1 = addOne(sum1, f, v128.load(a, 16));
    sum2 = addOne(sum2, f, v128.load(a, 32));
    sum3 = addOne(sum3, f, v128.load(a, 48));
  }
  v128.store(out, sum0, 0);
  v128.store(out, sum1, 16);
  v128.store(out, sum2, 32);
  v128.store(out, sum3, 48);
}

export function strided(job: usize, chunk: usize, scratch: usize): void {
  const states = word(job, StridedJob.States);
  const stateStride = word(job, StridedJob.StateStride) << 3;
  const laneStride = word(job, StridedJob.LaneStride) << 3;
  const firstLane = chunk * STRIDED_LANES;
  const lanes = min<usize>(STRIDED_LANES, word(job, StridedJob.Lanes) - firstLane);
  const x = word(job, StridedJob.X) + firstLane * laneStride;
  const y = word(job, StridedJob.Y) + firstLane * laneStride;
  const scale = load<f64>(word(job, StridedJob.Scale));
  const indices = word(job, StridedJob.ColumnIndices);
  const values = word(job, StridedJob.Values);
  const out = scratch + states * STATE_BYTES;
  for (let state: usize = 0; state < states; state++) {
    for (let lane: usize = 0; lane < <usize>STRIDED_LANES; lane++)
      store<f64>(
        scratch + state * STATE_BYTES + (lane << 3),
        lane < lanes ? load<f64>(x + state * stateStride + lane * laneStride) : 0,
      );
  }
  clear(out, states * STATE_BYTES);
  const runs = word(job, StridedJob.Runs);
  let first: usize = 0;
  for (let run = runs; run < runs + (word(job, StridedJob.RunCount) << 3); run += 8) {
    const row = out + word(run, 0) * STATE_BYTES;
    const end = word(run, 1);
    for (let part: usize = 0; part < lanes << 3; part += 64)
      rowTimesLanes(
        row + part,
        scratch + part,
        indices + (first << 2),
        indices + (end << 2),
        values + (first << 3),
      );
    first = end;
  }
  for (let state: usize = 0; state < states; state++) {
    for (let lane: usize = 0; lane < lanes; lane++) {
      const target = y + state * stateStride + lane * laneStride;
      store<f64>(target, load<f64>(target) + scale * load<f64>(out + state * STATE_BYTES + (lane << 3)));
    }
  }
}
