// Boost.Odeint and SUNDIALS CVODE on the benchmark's two long runs, restarted at every kink.
//
//   peers century|kapitza METHOD TOLERANCE
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <algorithm>
#include <array>
#include <boost/numeric/odeint.hpp>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

#include "timing.h"

namespace {

namespace odeint = boost::numeric::odeint;
using State = std::array<double, 2>;
using Rows = std::vector<State>;

// A problem cuts the time between two outputs into smooth legs, which end at `ends`.
struct Century {
  static constexpr State start{1.3, 0.45};
  static constexpr std::array<double, 5> ends{5. / 24, 6. / 24, 15. / 24, 18. / 24, 1};
  static constexpr size_t rows = 36501;
  size_t leg = 0;

  void operator()(const State& x, State& rate, double t) const {
    double light = leg == 2 || leg == 3 ? 0.431 - 0.6 * std::cos(2 * M_PI * t) : 0.431;
    light *= 1 + 0.2 * std::cos(2 * M_PI / 365 * t);
    double reaction = light * x[0] * x[1];
    rate[0] = (leg == 1 || leg == 2 ? 0.7747 : 0.1747) - reaction;
    rate[1] = reaction - 0.12 - (1 + light) * x[1] + 0.17 / x[1];
  }
};

struct Kapitza {
  static constexpr State start{2.8, 0};
  static constexpr std::array<double, 1> ends{0.1};
  static constexpr size_t rows = 1001;
  size_t leg = 0;

  void operator()(const State& x, State& rate, double t) const {
    rate[0] = x[1];
    rate[1] = -0.1 * x[1] - (1 + 2e4 * std::cos(1e4 * t)) * std::sin(x[0]);
  }
};

// Calls advance(x, from, to) for every leg in turn.
template <class Problem, class Advance>
Rows walk(Problem& problem, Advance advance) {
  Rows rows{Problem::start};
  rows.reserve(Problem::rows);
  State x = Problem::start;
  double t = 0;
  for (size_t n = 0; rows.size() < Problem::rows; n++) {
    for (problem.leg = 0; problem.leg < Problem::ends.size(); problem.leg++) {
      double end = n * Problem::ends.back() + Problem::ends[problem.leg];
      advance(x, t, end);
      t = end;
    }
    rows.push_back(x);
    if (!std::isfinite(x[0] + x[1])) {
      throw std::runtime_error("given up");
    }
  }
  return rows;
}

// Each leg remembers its own step, so that a short one does not hold back the next.
template <class Problem, class Stepper>
Rows byOdeint(Stepper stepper) {
  Problem problem;
  auto steps = Problem::ends;
  return walk(problem, [&](State& x, double t, double end) {
    double& step = steps[problem.leg];
    if constexpr (requires { stepper.reset(); }) {
      if (Problem::ends.size() > 1) stepper.reset();
    }
    while (end - t > 1e-11) {
      bool cut = step > end - t;
      double h = cut ? end - t : step;
      bool passed = stepper.try_step(std::cref(problem), x, t, h) == odeint::success;
      step = cut && passed ? std::max(step, h) : h;
      if (!(step > 1e-12)) throw std::runtime_error("the step vanished");
    }
  });
}

template <class Problem>
int cvodeRates(double t, N_Vector x, N_Vector out, void* problem) {
  State rate;
  (*static_cast<Problem*>(problem))({NV_Ith_S(x, 0), NV_Ith_S(x, 1)}, rate, t);
  std::copy(rate.begin(), rate.end(), NV_DATA_S(out));
  return 0;
}

// Adams with fixed-point iteration, or BDF with Newton's.
class Cvode {
 public:
  Cvode(bool adams, CVRhsFn rates, void* problem, double tolerance) {
    SUNContext_Create(NO_COMM, &context);
    state = N_VNew_Serial(2, context);
    N_VConst(1, state);
    memory = CVodeCreate(adams ? CV_ADAMS : CV_BDF, context);
    CVodeInit(memory, rates, 0, state);
    CVodeSetUserData(memory, problem);
    CVodeSStolerances(memory, tolerance, tolerance);
    CVodeSetMaxNumSteps(memory, -1);
    if (adams) {
      iteration = SUNNonlinSol_FixedPoint(state, 0, context);
      CVodeSetNonlinearSolver(memory, iteration);
    } else {
      matrix = SUNDenseMatrix(2, 2, context);
      linear = SUNLinSol_Dense(state, matrix, context);
      CVodeSetLinearSolver(memory, linear, matrix);
    }
  }

  Cvode(const Cvode&) = delete;

  ~Cvode() {
    CVodeFree(&memory);
    SUNNonlinSolFree(iteration);
    SUNLinSolFree(linear);
    SUNMatDestroy(matrix);
    N_VDestroy(state);
    SUNContext_Free(&context);
  }

  void restart(const State& x, double t) {
    std::copy(x.begin(), x.end(), NV_DATA_S(state));
    CVodeReInit(memory, t, state);
  }

  // A leg's formula is smooth past its end, so CVODE may overshoot and interpolate back.
  void advance(State& x, double end) {
    double reached;
    if (CVode(memory, end, state, &reached, CV_NORMAL) < 0) throw std::runtime_error("CVODE failed");
    std::copy_n(NV_DATA_S(state), 2, x.begin());
  }

 private:
  SUNContext context = nullptr;
  N_Vector state = nullptr;
  void* memory = nullptr;
  SUNNonlinearSolver iteration = nullptr;
  SUNMatrix matrix = nullptr;
  SUNLinearSolver linear = nullptr;
};

template <class Problem>
Rows byCvode(bool adams, double tolerance) {
  Problem problem;
  Cvode cvode(adams, cvodeRates<Problem>, &problem, tolerance);
  return walk(problem, [&](State& x, double t, double end) {
    // The first leg follows an output, which is no kink.
    if (t == 0 || problem.leg > 0) cvode.restart(x, t);
    cvode.advance(x, end);
  });
}

template <class Problem>
Rows solve(const std::string& method, double tolerance) {
  auto controlled = [&](auto stepper) {
    return byOdeint<Problem>(odeint::make_controlled(tolerance, tolerance, stepper));
  };
  if (method == "odeint-dopri5") return controlled(odeint::runge_kutta_dopri5<State>());
  if (method == "odeint-cash-karp54") return controlled(odeint::runge_kutta_cash_karp54<State>());
  if (method == "odeint-fehlberg78") return controlled(odeint::runge_kutta_fehlberg78<State>());
  if (method == "odeint-bulirsch-stoer") {
    return byOdeint<Problem>(odeint::bulirsch_stoer<State>(tolerance, tolerance));
  }
  if (method == "cvode-adams" || method == "cvode-bdf") {
    return byCvode<Problem>(method == "cvode-adams", tolerance);
  }
  throw std::invalid_argument("no method " + method);
}

}  // namespace

int main(int count, char** args) {
  if (count != 4) {
    std::fputs("usage: peers century|kapitza METHOD TOLERANCE\n", stderr);
    return 2;
  }
  auto run = std::string(args[1]) == "century" ? solve<Century> : solve<Kapitza>;
  return report([&] { return run(args[2], std::stod(args[3])); });
}
