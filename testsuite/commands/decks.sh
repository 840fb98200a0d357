# Object decks and exported jobs.

write_two_routines() {
    cat > main.f <<'END_OF_PROGRAM'
      COMMON /C/ K
      K=6
      N=NTIMES(7)
      WRITE (6,1) N
    1 FORMAT (1X,I3)
      END
END_OF_PROGRAM
    cat > times.f <<'END_OF_PROGRAM'
      FUNCTION NTIMES(N)
      COMMON /C/ K
      NTIMES=N*K
      END
END_OF_PROGRAM
}

# card FILE N: the Nth card of a column-binary file.
card() {
    dd if="$1" bs=160 skip=$(($2 - 1)) count=1 status=none
}

test_decks_link_with_sources() {
    write_two_routines
    x7090 compile times.f -o times.cbn
    [ "$(x7090 run main.f times.cbn)" = ' 42' ]
    x7090 compile main.f -o - > main.deck
    [ "$(x7090 run times.cbn main.deck)" = ' 42' ]
}

test_every_case_survives_export() {
    for job in "$TESTSUITE"/fortran/val/*.job; do
        x7090 export "$job" -o job.cbn 2> /dev/null
        x7090 run --carriage=raw --online=/dev/null job.cbn 2> /dev/null | diff "${job%.job}.out" -
    done
}

test_a_deck_is_punched_again_unchanged() {
    write_two_routines
    x7090 compile main.f times.f -o first.cbn
    x7090 compile first.cbn -o second.cbn
    cmp first.cbn second.cbn
}

test_bad_checksum() {
    write_hello hello.f
    x7090 compile hello.f -o hello.cbn
    printf '\77' | dd of=hello.cbn bs=1 seek=$((2 * 160 + 31)) conv=notrunc status=none
    expect_status 1 x7090 run hello.cbn
    expect_line err 'hello.cbn:3: error: deck MAIN: bad checksum'
}

test_card_out_of_order() {
    write_hello hello.f
    x7090 compile hello.f -o hello.cbn
    for n in 1 2 4 3 5 6 7; do card hello.cbn $n; done > shuffled.cbn
    expect_status 1 x7090 run shuffled.cbn
    expect_line err 'shuffled.cbn:3: error: deck MAIN: card out of order'
}

test_deck_cut_short() {
    write_hello hello.f
    x7090 compile hello.f -o hello.cbn
    head -c 640 hello.cbn > short.cbn
    expect_status 1 x7090 run short.cbn
    expect_line err '$DKEND card is missing'
    head -c 700 hello.cbn > torn.cbn
    expect_status 1 x7090 run torn.cbn
    expect_line err 'ends 60 bytes into card 5'
}

test_export_takes_data_from_a_file() {
    cat > echo.f <<'END_OF_PROGRAM'
      READ (5,1) N
      WRITE (6,1) N
    1 FORMAT (1X,I3)
      END
END_OF_PROGRAM
    echo '  17' > data
    x7090 export echo.f -o redirected.cbn < data
    x7090 export echo.f --reader=data -o named.cbn
    cmp redirected.cbn named.cbn
    [ "$(x7090 run named.cbn)" = ' 17' ]
}

test_an_error_leaves_the_old_output_whole() {
    echo '      X=(' > wrong.f
    echo precious > old.cbn
    expect_status 1 x7090 compile wrong.f -o old.cbn
    expect_status 1 x7090 export wrong.f -o new.cbn
    [ "$(cat old.cbn)" = precious ]
    expect_no_file 'new.cbn*'
}

test_a_failed_write_leaves_the_old_output_whole() {
    write_hello hello.f
    echo precious | tee old.cbn > old.p7b
    (
        ulimit -f 1
        expect_status 1 x7090 export hello.f -o old.cbn
        expect_line err "cannot write 'old.cbn'"
        expect_status 1 x7090 export hello.f -o old.p7b
    )
    [ "$(cat old.cbn old.p7b)" = $'precious\nprecious' ]
    expect_no_file '*.part'
}
