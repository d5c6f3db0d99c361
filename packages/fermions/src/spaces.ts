import { particleSpace, perSite, type QuantumNumbers, type Space } from "@manybody/operators";

export interface ElectronSpaceOptions extends QuantumNumbers {
  readonly sites: number;
  /** Default true. Without it, as in the t-J model, operators are projected on the states that are left. */
  readonly doubleOccupancy?: boolean;
}

/**
 * Spin-½ fermions. A basis state is a product of creation operators by ascending site: all up and then all
 * down, or, without double occupancy, whatever their spin.
 */
export function electronSpace({ sites, doubleOccupancy, ...numbers }: ElectronSpaceOptions): Space {
  return particleSpace(
    { kind: "spinful-fermions", levels: perSite(sites, 2, "sites"), doubleOccupancy },
    numbers,
  );
}

export interface SpinlessSpaceOptions extends Pick<QuantumNumbers, "particles" | "modParticles"> {
  readonly sites: number;
}

/** Fermions without spin. A basis state is a product of creation operators by ascending site. */
export function spinlessSpace({ sites, ...numbers }: SpinlessSpaceOptions): Space {
  return particleSpace({ kind: "spinless-fermions", levels: perSite(sites, 2, "sites") }, numbers);
}
