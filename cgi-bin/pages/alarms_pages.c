#include "cgi-bin/pages/site.h"

static const Page pages[] = {
    {0},
};

static const Form forms[] = {
    {0},
};

const Section alarms_section = {pages, forms};
