/** A Hamiltonian and its sector as flat data, which can be sent to another rank. */
export interface SystemData {
  readonly sites: number;
  /** Those that can be occupied: the down ones only if there are down electrons. */
  readonly modes: number;
  readonly up: number;
  readonly down: number;
  /** False for spins, whose up sites are particles that commute. */
  readonly isFermionic: boolean;
  /** Whether two-body terms move particles. In a lattice's site basis they do not. */
  readonly scatters: boolean;
  /** Whether both spins have the same integrals. */
  readonly isRestricted: boolean;
  /** As in `IntegralTables`, over 2 · sites modes. The imaginary parts are empty for real integrals. */
  readonly pairs: Int32Array;
  readonly pairCount: number;
  readonly oneBody: Float64Array;
  readonly twoBody: Float64Array;
  readonly oneBodyImaginary: Float64Array;
  readonly twoBodyImaginary: Float64Array;
  /** Conserved charges beside the spin, mode by mode. Each adds modulo its modulus. */
  readonly charges: Int32Array;
  readonly moduli: Int32Array;
  /** Its occupied modes, ascending. */
  readonly reference: Int32Array;
}
