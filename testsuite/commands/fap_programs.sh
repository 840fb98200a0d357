# Running FAP: absolute programs, IBSFAP jobs, and FAP linked with FORTRAN.

# It prints a 7 in the first column, from a card image whose third word is the left half of row 7.
write_absolute() {
    cat <<'END_OF_PROGRAM'
       ABS
       ORG     64
START  CAL     FIRST
       SLW     IMAGE+4
       WPDA
       RCHA    CMD
       TCOA    *
       HTR     *
CMD    IOCD    IMAGE,,24
FIRST  MZE
IMAGE  BSS     24
       END     START
END_OF_PROGRAM
}

test_an_absolute_program_gets_the_bare_machine() {
    write_absolute > seven.fap
    expect_status 0 x7090 run --carriage=raw seven.fap
    [ "$(tr -d ' \n' < out)" = 7 ]
    expect_line err 'halted at 00105'
}

test_an_ibsfap_job_runs() {
    { printf '%s\n' '$JOB' '$EXECUTE       IBSFAP' '*      FAP'; write_absolute; } > seven.job
    expect_status 0 x7090 run --carriage=raw seven.job
    [ "$(tr -d ' \n' < out)" = 7 ]
}

test_an_absolute_program_that_goes_wrong_is_a_fault() {
    write_absolute | sed 's/WPDA/WTDA    3/' > tape.fap
    expect_status 3 x7090 run tape.fap
    expect_line err A3
}

test_fap_links_with_fortran_through_its_transfer_vector() {
    cat > main.f <<'END_OF_PROGRAM'
      K=ITWICE(21)
      WRITE (6,1) K
    1 FORMAT (1X,I3)
      END
END_OF_PROGRAM
    cat > twice.fap <<'END_OF_PROGRAM'
       ENTRY   ITWICE
ITWICE SXA     OUT,4
       CLA*    3,4
       STO     N
       CALL    DOUBLE,N
OUT    AXT     **,4
       TRA     1,4
N      BSS     1
       END
       ENTRY   DOUBLE
DOUBLE CLA*    1,4
       ALS     1
       TRA     2,4
       END
END_OF_PROGRAM
    [ "$(x7090 run main.f twice.fap)" = ' 42' ]
}
