/* Writes one line to standard error, from any thread. Control characters become spaces, so
 * text from users cannot forge a line. */
#pragma once

void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
