#include "cgi-bin/pages/site.h"

static const Page pages[] = {
    {"waveforms", "waveforms", "Waveforms", MENU_WAVEFORMS, "samples.get"},
    {"scope", "scope", "Oscilloscope", MENU_WAVEFORMS, "scope.get", {{"scope", "scope.get"}}},
    {"captures",
     "captures",
     "Saved captures",
     MENU_WAVEFORMS,
     "capture.list",
     {{"archive", "capture.list"}}},
    {0},
};

static const Form forms[] = {
    {"capture.cancel", "The capture has been ended."},
    {"capture.delete", "The capture has been deleted."},
    {0},
};

const Section scope_section = {pages, forms};
