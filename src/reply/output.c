#include "reply/output.h"

#include <string.h>

void output_init(Output *output, Pool *pool) {
  *output = (Output){0};
  for (Channel channel = 0; channel < CHANNELS; channel++)
    output->names[channel].pool = output->kept[channel].pool = pool;
  output_reset(output);
}

void output_reset(Output *output) {
  output_redirect(output, CHANNEL_REGULAR, "stdout");
  output_redirect(output, CHANNEL_DIAGNOSTIC, "stderr");
}

void output_redirect(Output *output, Channel channel, const char *name) {
  Text *current = &output->names[channel];
  if (!is_listed(name, "stdout stderr")) {
    if (!output->write)
      fail(current->pool->env, NOWHERE, "a file cannot be an output channel here");
    const int cause = output->write(output->state, name, "", 0);
    if (cause)
      fail(current->pool->env, NOWHERE, "cannot open '%.200s': %s", name, strerror(cause));
  }
  current->count = 0;
  text_add(current, name);
}

void output_write(Output *output, Channel channel, const Text *text) {
  const char *name = text_string(&output->names[channel]);
  if (!text->count || output->is_muted)
    return;
  if (!output->write) {
    text_append(&output->kept[strcmp(name, "stdout") != 0], text->at, text->count);
    return;
  }
  const int cause = output->write(output->state, name, text->at, text->count);
  if (cause)
    fail_as(text->pool->env, FAILURE_FATAL, "cannot write to %.200s: %s", name, strerror(cause));
}

/* Not Jansson's encoder: answers hold integers of any size and names of any bytes, and it takes
 * neither. */
void text_json(Text *out, const char *string) {
  text_char(out, '"');
  for (const char *end = string + strlen(string); string < end;) {
    const size_t length = utf8_length(string, (size_t)(end - string));
    if (!length)
      text_add(out, "\\ufffd");
    else if (*string == '"' || *string == '\\')
      text_format(out, "\\%c", *string);
    else if ((unsigned char)*string < ' ')
      text_format(out, "\\u%04x", (unsigned)*string);
    else
      text_append(out, string, length);
    string += length ? length : 1;
  }
  text_char(out, '"');
}

void text_one_line(Text *out, const char *string) {
  for (; *string; string++)
    text_char(out, (char)(*string == '\n' || *string == '\r' ? ' ' : *string));
}
