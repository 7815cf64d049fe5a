#include "lowering.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return lower_input("smt2", data, size);
}
