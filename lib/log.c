#include "lib/log.h"

#include "lib/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

void log_line(const char *format, ...)
{
    char line[1024];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    text_blank_controls(line);
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, line);
}
