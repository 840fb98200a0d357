# The 7040 and 7044: compiled programs, MAP, the library's rules, and decks among other decks.

run_on_7044() {
    x7090 run --model=7044 "$@"
}

write_function() {
    cat > main.f <<'END_OF_PROGRAM'
      N=NTIMES(7)
      WRITE (6,1) N
    1 FORMAT (1X,I3)
      END
END_OF_PROGRAM
    cat > times.f <<'END_OF_PROGRAM'
      FUNCTION NTIMES(N)
      NTIMES=N*6
      END
END_OF_PROGRAM
}

# These programs neither hold assembly nor meet an error that the 7040's library would stop at.
portable_jobs() {
    grep -L -e '^\$IBMAP' -e '^\$ORIGIN' "$TESTSUITE/$1"/val/*.job | while read -r job; do
        [ -e "${job%.job}.err" ] || [ -e "${job%.job}.flags" ] || echo "$job"
    done
}

test_programs_print_what_they_do_on_the_7090() {
    for job in $(portable_jobs fortran) $(portable_jobs cobol); do
        run_on_7044 --carriage=raw --online=/dev/null "$job" < /dev/null | diff "${job%.job}.out" -
    done
}

test_compiled_code_has_only_the_instructions_of_the_7040() {
    local known='ACL ADD ALS ANA ARS AXT CAL CAS CHS CLA CLS COM DVP FAD FDP FMP FSB LAC LDQ LGL LGR
        LLS LRS LXA MPY ORA PAC PXA RQL SLW SSP STA STO STQ STZ SUB SXA SXD TMI TNZ TPL TRA TSL TSX
        TXH TXI TXL TZE UFA PZE PON PTW PTH MZE MON MTW MTH
        BCI BSS CALL CONTRL END ENTRY ETC EXTERN FILE LABEL LDIR NULL OCT ORG USE'
    for job in $(portable_jobs fortran) $(portable_jobs cobol); do
        x7090 compile --model=7040 --emit=map "$job"
    done | grep -v '^[*$]' | cut -c8-14 | tr -d ' *' | sort -u > used
    expect_line used TRA
    [ -z "$(printf '%s\n' $known | sort | comm -13 - used)" ]
}

test_decks_are_read_back() {
    write_function
    x7090 compile --model=7040 main.f times.f -o both.cbn
    [ "$(run_on_7044 both.cbn)" = ' 42' ]
    x7090 compile both.cbn -o again.cbn
    cmp both.cbn again.cbn
}

test_decks_of_the_two_families_do_not_mix() {
    write_function
    x7090 compile --model=7040 times.f -o 7040.cbn
    x7090 compile times.f -o 7090.cbn
    expect_status 1 x7090 run main.f 7040.cbn
    expect_line err 'deck NTIMES is for the 7040, and cannot be loaded for the 7090'
    expect_line err 'decks for the two cannot be mixed'
    expect_status 1 run_on_7044 main.f 7090.cbn
    expect_line err 'deck NTIMES is for the 7090'
}

test_map_saves_calls_and_returns() {
    cat > main.f <<'END_OF_PROGRAM'
      DIMENSION K(2)
      DATA K/6HABCDEF,0/
      CALL TWIN(K,$2,$3)
    2 STOP
    3 WRITE (6,1) K
    1 FORMAT (1X,2A6)
      END
END_OF_PROGRAM
    cat > twin.map <<'END_OF_PROGRAM'
       EXTERN  SLITE
TWIN   SAVE    (1,2)E
       CAL     3,4
       PAC     ,1
       ALS     18
       ORA     3,4
       ADD     =1
       TMT     1
       PCS     0,1,5
       SAC     1,1,0
       MSM     FLAG
       CALL    SLITE(=1)
       MIT     FLAG
       TRA     WRONG
       RETURN  TWIN,2
WRONG  RETURN  TWIN,1
FLAG   PZE
       END
END_OF_PROGRAM
    [ "$(run_on_7044 main.f twin.map)" = 'ABCDEFFBCDEF' ]
    x7090 compile --model=7044 twin.map -o twin.cbn
    [ "$(run_on_7044 main.f twin.cbn)" = 'ABCDEFFBCDEF' ]
}

test_a_missing_instruction_is_named() {
    printf '%s\n' 'GO     XCA' '       TRA     S.SRET' '       END     GO' > swap.map
    expect_status 3 run_on_7044 swap.map
    expect_line err 'the 7044 has no XCA instruction'
    sed -i 's/XCA/SSP/' swap.map
    run_on_7044 swap.map
}

test_the_eleventh_underflow_ends_the_run() {
    cat > small.f <<'END_OF_PROGRAM'
      READ (5,1) X
    1 FORMAT (E7.1)
      DO 3 I=1,20
      Y=X*X
      CALL OVERFL(J)
    3 WRITE (6,2) I,J
    2 FORMAT (1X,2I3)
      END
END_OF_PROGRAM
    echo 1.0E-30 > data
    expect_status 3 run_on_7044 -O0 --reader=data small.f
    [ "$(tail -1 out)" = ' 10  3' ]
    expect_line err 'more than 10 floating-point underflows'
}

test_an_error_in_a_function_ends_the_run() {
    printf '      %s\n' 'X=-4.' 'PRINT 1,SQRT(X)' END | sed '2a\    1 FORMAT (F5.1)' > root.f
    expect_status 3 run_on_7044 root.f
    expect_line err 'of a negative number'
}

test_bad_data_and_a_rewound_system_unit_end_the_run() {
    printf '%s\n' '      READ (5,1) N' '    1 FORMAT (I3)' '      REWIND 6' '      END' > read.f
    echo 1X3 > data
    expect_status 3 run_on_7044 --reader=data read.f
    expect_line err 'does not go on after bad data'
    echo 123 > data
    expect_status 3 run_on_7044 --reader=data read.f
    expect_line err 'cannot be rewound'
}

test_what_is_not_done_is_refused() {
    printf '%s\n' 'TAPE   FILE    A,UT1,OUTPUT,BIN,BLK=10' '       PZE     TAPE' '       END' > f.map
    expect_status 1 x7090 compile --model=7040 f.map -o f.cbn
    expect_line err 'cannot be written as a 7040 deck'
    expect_no_file f.cbn
    write_hello hello.f
    expect_status 2 x7090 export --model=7040 hello.f -o job.cbn
}
