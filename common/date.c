/* The calendar from 1950 to 2049, in which every fourth year is a leap year. */
#include "common/date.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

static int days_in_month(int month, int year)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && year % 4 == 0);
}

bool date_from_text(const char *text, Date *date)
{
    enum { DIGITS = 6 };
    if (strlen(text) != DIGITS || strspn(text, "0123456789") != DIGITS)
        return false;
    int number = (int)strtol(text, NULL, 10);
    Date read = {number / 10000, number / 100 % 100, number % 100};
    if (read.month < 1 || read.month > 12 || read.day < 1 ||
        read.day > days_in_month(read.month, read.year))
        return false;
    *date = read;
    return true;
}

Date date_today(void)
{
    const char *epoch = getenv("SOURCE_DATE_EPOCH");
    time_t now = epoch ? strtoll(epoch, NULL, 10) : time(NULL);
    struct tm parts;
    if (!(epoch ? gmtime_r : localtime_r)(&now, &parts) || parts.tm_year < 0)
        return (Date){1, 1, 70};
    return (Date){parts.tm_mon + 1, parts.tm_mday, parts.tm_year % 100};
}

int day_of_year(Date date)
{
    int day = date.day;
    for (int month = 1; month < date.month; month++)
        day += days_in_month(month, date.year);
    return day;
}

int day_number(int year, int day_in_year)
{
    int years = (year + 50) % 100;
    return 365 * years + (years + 1) / 4 + day_in_year;
}
