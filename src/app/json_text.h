/* Mends JSON text where Jansson or a client would refuse or change a value.
 *
 * Both functions return memory from malloc, or NULL when that is short. */
#pragma once

#include <stddef.h>

/* The id of each message, and any requestId, becomes a string that holds its own JSON text, if it
 * is a string or a number. A lone surrogate becomes U+FFFD, and a huge number 1e308. If there is an
 * id, `first_id` is set to its text in the line. */
char *mended_request(const char *line, size_t size, const char **first_id, size_t *id_size);

/* Each integer past 2^53, which JavaScript would round, becomes a string of its digits. */
char *with_safe_integers(const char *text);
