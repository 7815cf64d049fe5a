#include "solving.h"
#include "tokens.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const char *language = size && (data[0] == '{' || data[0] == '[') ? "json" : "datesat";
  try_input(language, data, size);
  return 0;
}
