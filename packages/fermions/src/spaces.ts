import { particleSpace, perSite, type QuantumNumbers, type Space } from "@manybody/operators";

export interface ElectronSpaceOptions extends QuantumNumbers {
  readonly sites: number;
}

/** Spin-½ fermions. A basis state is a product of creation operators: all up, then all down, each by ascending site. */
export function electronSpace({ sites, ...numbers }: ElectronSpaceOptions): Space {
  return particleSpace({ kind: "spinful-fermions", levels: perSite(sites, 2, "sites") }, numbers);
}
