/* The groups of this folder. */
#pragma once

int test_rule_language(void);
int test_rule_timing(void);
int test_registration(void);
int test_history(void);
int test_alarm_book(void);
