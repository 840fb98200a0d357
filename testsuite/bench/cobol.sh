# The payroll of the COBOL tests, on 100,000 time cards, each of which prints a line.
. ./measure.bash

{
    sed '/^\$DATA/{n;q}' ../cobol/val/program-payroll.job
    awk 'BEGIN {
        for (n = 0; n < 100000; n++)
            printf "%05d%-16s%s%05d%03d%02d%07d%04d\n", n, "WORKER, NO. " n % 1000, n % 7 ? "H" : "S",
                n % 7 ? 125 + n % 300 : 9000 + n % 20000, 200 + n * 37 % 400, n % 6,
                n * 7919 % 600000, n % 4 * 625
    }'
} > "$WORK/payroll.job"
"$X7090" run --carriage=raw --online=/dev/null "$WORK/payroll.job" > "$WORK/payroll.out"
[ "$(grep -c '^.[0-9]\{5\} WORKER  NO' "$WORK/payroll.out")" = 100000 ] ||
    echo "the payroll did not pay everyone" >&2
compare_jobs "$WORK/payroll.job"
