#include "lowering.h"
#include "solving.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const char *language = size && (data[0] == '{' || data[0] == '[') ? "json" : "datesat";
  lower_input(language, data, size);
  solve_input(language, data, size);
  return 0;
}
