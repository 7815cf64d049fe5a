/* Where responses and diagnostics go. */
#pragma once

#include "base/text.h"

/* The channel is "stdout", "stderr" or a file's name. Returns 0, or an errno. */
typedef int (*WriteFunction)(void *state, const char *channel, const char *bytes, size_t size);

typedef enum { CHANNEL_REGULAR, CHANNEL_DIAGNOSTIC, CHANNELS } Channel;

typedef struct {
  WriteFunction write; /* without one, all stays in `kept` and no file can be a channel */
  void *state;
  bool is_muted;
  Text names[CHANNELS];
  Text kept[CHANNELS]; /* for "stdout" and "stderr" */
} Output;

void output_init(Output *output, Pool *pool);

/* Back to "stdout" and "stderr". */
void output_reset(Output *output);

void output_redirect(Output *output, Channel channel, const char *name);
void output_write(Output *output, Channel channel, const Text *text);

/* Appends a JSON string. Bytes that are not UTF-8 become U+FFFD. */
void text_json(Text *out, const char *string);

/* Appends the string with blanks for its line ends. */
void text_one_line(Text *out, const char *string);
