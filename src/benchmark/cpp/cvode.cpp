// CVODE's BDF with the exact Jacobian, on a model that Cvode.java has written and compiled.
//
//   cvode FILES dense|KLU through|restart FLOOR TOLERANCE
//
// FILES.so holds the model. FILES.txt holds the start time, the time between rows, their number, the
// longest step, the initial values, the sizes of the states, and then the times of the kinks.
#include <cvode/cvode.h>
#include <dlfcn.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <fstream>
#include <iterator>
#include <string>

#include "timing.h"

namespace {

using Vector = std::vector<double>;
using Function = void (*)(double, const double*, double*);

struct Problem {
  int n;
  const int *firsts, *rows;
  Function rates, jacobian;
  double start, every, longest;
  size_t outputs;
  Vector initial, sizes, kinks, entries;

  // Times are kept just inside the piece between two kinks, so that a jump has the right side.
  double low = -INFINITY, high = INFINITY;

  explicit Problem(const std::string& files) {
    void* library = dlopen((files + ".so").c_str(), RTLD_NOW);
    if (!library) throw std::invalid_argument(dlerror());
    n = *static_cast<int*>(dlsym(library, "dimension"));
    firsts = static_cast<int*>(dlsym(library, "firsts"));
    rows = static_cast<int*>(dlsym(library, "rows"));
    rates = reinterpret_cast<Function>(dlsym(library, "rates"));
    jacobian = reinterpret_cast<Function>(dlsym(library, "jacobian"));
    std::ifstream file(files + ".txt");
    Vector numbers{std::istream_iterator<double>(file), {}};
    start = numbers.at(0), every = numbers.at(1), outputs = numbers.at(2), longest = numbers.at(3);
    auto next = numbers.begin() + 4;
    initial.assign(next, next + n);
    sizes.assign(next + n, next + 2 * n);
    kinks.assign(next + 2 * n, numbers.end());
    entries.resize(firsts[n]);
  }
};

int rates(double t, N_Vector x, N_Vector out, void* data) {
  auto& p = *static_cast<Problem*>(data);
  p.rates(std::clamp(t, p.low, p.high), NV_DATA_S(x), NV_DATA_S(out));
  return 0;
}

int jacobian(double t, N_Vector x, N_Vector, SUNMatrix matrix, void* data, N_Vector, N_Vector,
             N_Vector) {
  auto& p = *static_cast<Problem*>(data);
  t = std::clamp(t, p.low, p.high);
  if (SUNMatGetID(matrix) == SUNMATRIX_SPARSE) {
    std::copy_n(p.firsts, p.n + 1, SM_INDEXPTRS_S(matrix));
    std::copy_n(p.rows, p.firsts[p.n], SM_INDEXVALS_S(matrix));
    p.jacobian(t, NV_DATA_S(x), SM_DATA_S(matrix));
    return 0;
  }
  p.jacobian(t, NV_DATA_S(x), p.entries.data());
  for (int j = 0; j < p.n; j++) {
    for (int k = p.firsts[j]; k < p.firsts[j + 1]; k++) {
      SM_ELEMENT_D(matrix, p.rows[k], j) = p.entries[k];
    }
  }
  return 0;
}

std::vector<Vector> solve(Problem& p, bool sparse, double floor, double tolerance) {
  SUNContext context;
  SUNContext_Create(NO_COMM, &context);
  N_Vector state = N_VNew_Serial(p.n, context);
  N_Vector absolute = N_VClone(state);
  double* x = NV_DATA_S(state);
  for (int i = 0; i < p.n; i++) {
    x[i] = p.initial[i];
    NV_Ith_S(absolute, i) = tolerance * floor * p.sizes[i];
  }
  void* memory = CVodeCreate(CV_BDF, context);
  CVodeInit(memory, rates, p.start, state);
  CVodeSetUserData(memory, &p);
  CVodeSVtolerances(memory, tolerance, absolute);
  CVodeSetMaxNumSteps(memory, -1);
  CVodeSetMaxStep(memory, p.longest);
  CVodeSetMaxHnilWarns(memory, -1);
  SUNMatrix matrix = sparse ? SUNSparseMatrix(p.n, p.n, p.firsts[p.n], CSC_MAT, context)
                            : SUNDenseMatrix(p.n, p.n, context);
  SUNLinearSolver linear =
      sparse ? SUNLinSol_KLU(state, matrix, context) : SUNLinSol_Dense(state, matrix, context);
  // AMD fills these matrices in less than the default, COLAMD.
  if (sparse) SUNLinSol_KLUSetOrdering(linear, 0);
  CVodeSetLinearSolver(memory, linear, matrix);
  CVodeSetJacFn(memory, jacobian);

  double t = p.start;
  double hair = 1e-13 * (p.start + p.every * p.outputs);
  auto advance = [&](double end) {
    if (end - t > hair && CVode(memory, end, state, &t, CV_NORMAL) < 0) {
      throw std::runtime_error("CVODE failed");
    }
  };
  size_t kink = 0;
  auto enter = [&] {
    p.low = t + hair;
    p.high = kink < p.kinks.size() ? p.kinks[kink] - hair : INFINITY;
    CVodeSetStopTime(memory, p.high + hair);
  };
  if (!p.kinks.empty()) enter();
  std::vector<Vector> rows{p.initial};
  while (rows.size() < p.outputs) {
    double output = p.start + p.every * rows.size();
    while (kink < p.kinks.size() && p.kinks[kink] <= output) {
      advance(p.kinks[kink++]);
      CVodeReInit(memory, t, state);
      enter();
    }
    advance(output);
    rows.emplace_back(x, x + p.n);
  }
  CVodeFree(&memory);
  SUNLinSolFree(linear);
  SUNMatDestroy(matrix);
  N_VDestroy(absolute);
  N_VDestroy(state);
  SUNContext_Free(&context);
  return rows;
}

}  // namespace

int main(int count, char** args) {
  if (count != 6) {
    std::fputs("usage: cvode FILES dense|KLU through|restart FLOOR TOLERANCE\n", stderr);
    return 2;
  }
  Problem problem(args[1]);
  if (std::string(args[3]) == "through") problem.kinks.clear();
  bool sparse = std::string(args[2]) == "KLU";
  return report([&] { return solve(problem, sparse, std::stod(args[4]), std::stod(args[5])); });
}
