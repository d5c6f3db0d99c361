// What mpirun and srun tell a process through its environment.

const OPEN_MPI = ["libmpi.so.40", "libmpi.40.dylib"];
// Intel MPI, MVAPICH and Cray's share MPICH's binary interface.
const MPICH = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

const environment = (): Record<string, string | undefined> => globalThis.process?.env ?? {};

/** How many copies of this process a launcher has started. Without one, 1. */
export function launchedRanks(): number {
  const { OMPI_COMM_WORLD_SIZE, PMI_SIZE, SLURM_STEP_NUM_TASKS, MANYBODY_MPI } = environment();
  return MANYBODY_MPI === "off" ? 1 : Number(OMPI_COMM_WORLD_SIZE ?? PMI_SIZE ?? SLURM_STEP_NUM_TASKS) || 1;
}

/** How many of them are on this machine. */
export function ranksOnMachine(): number {
  const { OMPI_COMM_WORLD_LOCAL_SIZE, MPI_LOCALNRANKS, SLURM_STEP_NUM_NODES } = environment();
  return (
    Number(OMPI_COMM_WORLD_LOCAL_SIZE ?? MPI_LOCALNRANKS) ||
    Math.ceil(launchedRanks() / (Number(SLURM_STEP_NUM_NODES) || 1))
  );
}

/** The libraries to try, the launcher's own first. */
export function libraryNames(): string[] {
  const { MANYBODY_MPI, OMPI_COMM_WORLD_SIZE, PMI_SIZE } = environment();
  if (MANYBODY_MPI && MANYBODY_MPI !== "off") return [MANYBODY_MPI];
  const known =
    PMI_SIZE !== undefined && OMPI_COMM_WORLD_SIZE === undefined
      ? [...MPICH, ...OPEN_MPI]
      : [...OPEN_MPI, ...MPICH];
  return [...known, "libmpi.so", "libmpi.dylib"];
}
