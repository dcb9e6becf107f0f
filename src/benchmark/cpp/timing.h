// What the programs in this folder share.
#pragma once

#include <sundials/sundials_config.h>
#include <sundials/sundials_types.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <vector>

#if SUNDIALS_VERSION_MAJOR >= 7
constexpr SUNComm NO_COMM = SUN_COMM_NULL;
#else
constexpr void* NO_COMM = nullptr;
#endif

inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Repeats a run for a turn of the benchmark, and prints its median time and then each state at the
// output times. Returns the exit status, which is 1 for a run that was lost.
template <class Run>
int report(Run run) {
  constexpr double turn = 0.04;
  double first = now();
  std::vector<double> seconds;
  decltype(run()) rows;
  try {
    do {
      double start = now();
      rows = run();
      seconds.push_back(now() - start);
    } while (now() - first < turn);
  } catch (const std::runtime_error&) {
    return 1;
  }
  std::sort(seconds.begin(), seconds.end());
  std::printf("%.17g\n", seconds[(seconds.size() - 1) / 2]);
  for (size_t state = 0; state < rows[0].size(); state++) {
    for (const auto& row : rows) {
      if (!std::isfinite(row[state])) return 1;
      std::printf("%.17g\n", row[state]);
    }
  }
  return 0;
}
