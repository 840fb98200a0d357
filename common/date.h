/* A date as IBSYS keeps it, with a year of two digits. */
#pragma once

#include <stdbool.h>

typedef struct {
    int month, day, year;
} Date;

/* Takes mmddyy. False if there is no such day. */
bool date_from_text(const char *text, Date *date);
/* The host's, or that of SOURCE_DATE_EPOCH if it is set. */
Date date_today(void);
/* From 1. */
int day_of_year(Date date);
/* Counted from the start of 1950. Years below 50 are in the next century. */
int day_number(int year, int day_in_year);
