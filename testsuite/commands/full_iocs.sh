# Full IOCS: the preprocessor's cards, and FAP programs that go by the transfer vector.

# shellcheck source=/dev/null
. "$TESTSUITE/commands/iocs.bash"

# It copies its data to the system's output through two immediate files.
write_program() {
    cat > copy.fap <<'END_OF_PROGRAM'
*      FAP
       ABS
       SST
IOCS   EQU     SYSORG
       ORG     4096
IN     BSS     12
OUT    BSS     12
START  TSX     IOCS+4,4
       PZE     POOL
       PZE     2,,14
       TSX     IOCS+8,4
       PZE     POOL
       PZE     FILES,,2
       TSX     IOCS+38,4
       MON     1
       PZE     IOCS+39,,2
NEXT   TSX     IOCS+14,4
       PZE     IN,,NEXT
       PZE     DONE
       IORTN   **,,**
       TSX     IOCS+18,4
       PZE     IN,,OUT
       TRA     NEXT
DONE   TSX     IOCS+10,4
       PZE     FILES,,2
       TRA     IOCS
FILES  PZE     IN
       PZE     OUT
POOL   BSS     34
       END     START
END_OF_PROGRAM
    cat > cards <<'END_OF_CARDS'
$EXECUTE       IOCS
      *JOB  COPY                  2        10000      BASIC
      *DATE 020165
      *FILE   1    IN      I HD                       CARDS
      *FILE   2    OU      T HD                       LINES
      *LOAD
END_OF_CARDS
    printf '%s\n' ONE TWO > data
    printed='65 032COPY ONE TWO'
}

test_the_program_may_come_in_several_ways() {
    write_program
    cat cards copy.fap <(echo '~') data > inline.job
    expect_run "$printed" inline.job
    expect_run "$printed" cards copy.fap --reader=data
    cat <(echo '$EXECUTE       IBSFAP') copy.fap <(echo '~') cards data > steps.job
    expect_run "$printed" steps.job
    cat inline.job <(echo '~') <(tail -n +2 inline.job) <(printf '~\n      *IBSYS\n') > twice.job
    expect_run "$printed $printed" twice.job
}

test_absolute_cards() {
    write_program
    x7090 compile copy.fap --emit=cards -o copy.cbn
    expect_run "$printed" cards copy.cbn --reader=data
    head -c -160 copy.cbn > short.cbn
    expect_status 1 x7090 run cards short.cbn
    expect_line err 'the transfer card is missing'
}

# edited CHANGE STATUS MESSAGE
edited() {
    sed "$1" cards > edited
    expect_status "$2" x7090 run edited copy.fap --reader=data
    expect_line err "$3"
}

test_levels() {
    write_program
    edited 's/BASIC/MINIMUM/' 3 'BASIC IOCS NECESSARY'
    edited 's/BASIC/EXECUTOR/' 3 'IOBS NECESSARY'
    edited 's/I HD /I HDH/' 3 'file CARDS: LABEL IOCS NECESSARY'
    sed -i 's/^START  TSX     IOCS+4,4/START  TSX     IOCS+76,4/' copy.fap
    edited '' 3 'NEED RANDOM'
}

test_a_total_block_must_be_whole() {
    write_program
    sed -i 's/IOCS+18,4/IOCS+16,4/; s/^       PZE     IN,,OUT/       PZE     OUT\n       IOCT    POOL,,3/' copy.fap
    edited '' 3 'file LINES: ILLEGAL FILE USE'
}

test_errors_in_the_cards() {
    write_program
    edited 's/10000/10008/' 1 'edited:2:44: error: FILE BLOCK ORIGIN NOT OCTAL'
    edited 's/10000/00100/' 1 'FCB OVERLAPS IOCS'
    edited 's/10000/77770/' 1 'FILE BLOCK WILL NOT FIT'
    edited 's/FILE   2/FILE   3/' 1 'FILE CONTROL BLOCK NUMBER ERROR'
    edited 's/  OU / OU9 /' 1 'UNIT 1 ILLEGAL'
    edited 's/020165/023065/' 1 'DATE ERROR'
    edited 's/\*DATE/*DAET/' 1 'ILLEGAL OPERATION; the nearest is *DATE'
    edited '/LOAD/d' 1 'CONTROL CARD EOF'
    edited 's/T HD/X HD/' 1 'edited:5:28: error: this column takes'
}

test_a_program_within_the_system_is_refused() {
    write_program
    sed -i 's/4096/100/' copy.fap
    edited '' 1 'the system has all core below 04042'
}
