-- Complex CCSD for diamond. First run write_integrals.py in this folder.
ccmc {
    sys = read_in { int_file = "FCIDUMP", ex_int_file = "FCIDUMP_X", complex = true, verbose = false },
    qmc = {
        tau = 0.02,
        rng_seed = 1,
        mc_cycles = 10,
        nreports = 1200,
        init_pop = 1000,
        target_population = 1e4,
        vary_shift_from = "proje",
        real_amplitudes = true,
    },
    reference = { ex_level = 2 },
    blocking = { auto_shift_damping = true },
    restart = { write = true },
}
