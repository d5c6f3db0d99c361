// A spin in a field, with an operator of your own that takes the field's strength when it is applied.

import { evolve, expectations } from "@manybody/dynamics";
import type { RealOperatorLike } from "@manybody/linalg";
import { operator, spinSpace, spinX, spinZ } from "@manybody/spins";

const domain = spinSpace({ sites: 1 });
const [alongX, alongZ] = [spinX(0), spinZ(0)].map((terms) => operator(terms, { domain }));

const inField = (field: number): RealOperatorLike => ({
  shape: alongZ.shape,
  dtype: "real",
  apply: (x) => alongZ.apply(x, new Float64Array(2)).map((value) => -field * value),
});

// ⟨Sˣ⟩ = ½ cos(field · time)
for (const field of [1, 2, 5, 10]) {
  const { observations } = evolve(inField(field), Float64Array.of(Math.SQRT1_2, Math.SQRT1_2), {
    times: [1],
    observe: expectations([alongX]),
  });
  console.log(field, observations[0][0].re.toFixed(8)); // → 10 -0.41953576
}
