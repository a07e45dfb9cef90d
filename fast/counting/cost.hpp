// What a counting method expects to need. A unit of work is about one modular multiplication.
#pragma once

#include <algorithm>
#include <limits>

namespace negweights {

inline constexpr double kUnlimited = std::numeric_limits<double>::infinity();

struct Cost {
  double work = kUnlimited;  // for each prime
  double words = 0;          // of memory
  double terms = 0;          // vectors of heights that contribute
};

// Memory beyond 800 MB counts as work, so that one limit guards both: the default allows no more.
inline double with_memory(double work, double words) {
  if (words > 1e12) return kUnlimited;
  return words > 1e8 ? std::max(work, 1000 * words) : work;
}

}  // namespace negweights
