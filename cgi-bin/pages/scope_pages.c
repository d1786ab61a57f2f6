#include "cgi-bin/pages/site.h"

static const Page pages[] = {
    {"waveforms", "waveforms", "Waveforms", MENU_WAVEFORMS, "samples.get"},
    {0},
};

static const Form forms[] = {
    {0},
};

const Section scope_section = {pages, forms};
