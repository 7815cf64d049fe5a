#include "lowering.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return lower_input(size && (data[0] == '{' || data[0] == '[') ? "json" : "datesat", data, size);
}
