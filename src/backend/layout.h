/* Lays out the text of a dump in lines that a person can read. */
#pragma once

#include "base/text.h"

/* Breaks and indents the command that the text has from that place on, if it is too long for a
 * line. Only spaces between tokens change. The spare text is for the work. */
void break_lines(Text *text, size_t start, Text *spare);

/* Appends a comment of one line, whatever the text holds. A long text is cut. */
void write_comment_line(Text *out, const char *label, const char *text);
