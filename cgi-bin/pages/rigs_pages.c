#include "cgi-bin/pages/site.h"

static const Page pages[] = {
    {"overview", "overview", "Overview", MENU_OVERVIEW, "state.get"},
    {"experiments",
     "experiments",
     "Experiments",
     MENU_EXPERIMENTS,
     "run.list",
     {{"saved", "run.list"}}},
    {0},
};

static const Form forms[] = {
    {"run.delete", "The run has been deleted."},
    {0},
};

const Section rigs_section = {pages, forms};
