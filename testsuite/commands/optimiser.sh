# The optimiser changes how long a program takes, and nothing else.

cycles() {
    x7090 run --stats "$@" 2>&1 > /dev/null | sed -n 's/^cycles: //p'
}

test_every_case_prints_the_same_without_it() {
    for out in "$TESTSUITE"/{fortran,cobol,comtran}/val/*.out; do
        [ -e "${out%.out}.job" ] && [ ! -e "${out%.out}.flags" ] || continue
        x7090 run -O0 --carriage=raw --online=/dev/null "${out%.out}.job" 2> /dev/null | diff "$out" -
    done
}

test_it_saves_cycles() {
    job=$TESTSUITE/fortran/val/program-matrix-inversion.job
    [ "$(cycles "$job")" -lt "$(cycles -O0 "$job")" ]
}
