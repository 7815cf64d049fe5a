#include "solving.h"
#include "tokens.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  try_input("smt2", data, size);
  return 0;
}
