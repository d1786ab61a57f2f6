/* The groups of this folder. */
#pragma once

int test_export(void);
