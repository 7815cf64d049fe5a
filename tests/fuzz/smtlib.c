#include "lowering.h"
#include "solving.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  lower_input("smt2", data, size);
  solve_input("smt2", data, size);
  return 0;
}
