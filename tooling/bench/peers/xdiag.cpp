// The ground state of a ring, by XDiag. Link it with that library, built with OpenMP for this processor.
// Usage: xdiag MODEL SITES. Prints one line of JSON.

#include <chrono>
#include <cstdio>
#include <string>
#include <sys/resource.h>
#include <xdiag/all.hpp>

using namespace xdiag;

// Its test is on the energy's relative change, and this gives a residual of about 1e-6, like the other codes'.
constexpr double PRECISION = 1e-14;

double solve(std::string const &model, int64_t sites) {
  bool hops = model == "hubbard-ring" || model == "bose-hubbard";
  OpSum terms;
  for (int64_t site = 0; site < sites; site++) terms += Op(hops ? "Hop" : "SdotS", {site, (site + 1) % sites});
  if (hops) terms += 4.0 * Op("HubbardU");
  Block block = model == "hubbard-ring"          ? Block(Electron(sites, sites / 2, sites / 2))
                : model == "bose-hubbard"        ? Block(Boson(sites, sites + 1, sites))
                : model == "heisenberg-momentum" ? Block(Spinhalf(sites, sites / 2, cyclic_group_irrep(sites, 0)))
                                                 : Block(Spinhalf(sites, sites / 2));
  // The state too, as the other codes give it. A stored matrix is at least twice as fast here as XDiag's default product.
  return std::get<0>(eig0(csr_matrix_32(terms, block), block, PRECISION));
}

int main(int, char **words) {
  auto start = std::chrono::steady_clock::now();
  double energy = solve(words[1], std::stol(words[2]));
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  std::printf("{\"energy\": %.12f, \"seconds\": %f, \"peakBytes\": %ld}\n", energy, seconds.count(), 1024 * usage.ru_maxrss);
}
