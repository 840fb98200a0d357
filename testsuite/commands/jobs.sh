# The cards of the monitor and of the loader, libraries, and the loader's listings.

# shellcheck source=/dev/null
. "$TESTSUITE/commands/iocs.bash"

# routine NAME [STATEMENT...]: a deck whose subroutine prints its name. MAIN is the main program.
routine() {
    echo "\$IBFTC D$1"
    [ "$1" = MAIN ] || echo "      SUBROUTINE $1"
    [ $# = 1 ] || printf '      %s\n' "${@:2}"
    printf '%s\n' '      WRITE (6,1)' "    1 FORMAT (${#1}H$1)" '      END'
}

# step [STATEMENT...]
step() {
    printf '%s\n' '$EXECUTE       IBJOB' '$IBJOB'
    routine MAIN "$@"
    echo '~'
}

# refused CARD MESSAGE: the card is an error after $IBJOB.
refused() {
    { echo '$IBJOB'; echo "$1"; routine MAIN; } > bad.job
    expect_status 1 x7090 run bad.job
    expect_line err "$2"
}

test_misspelt_cards() {
    refused '$IBFCT SUB' 'bad.job:2:1: error: x7090 has no $IBFCT card here; the nearest is $IBFTC'
    refused '$ORGIN         A' 'the nearest is $ORIGIN'
    refused "\$FILE          'UNIT02',UT1,OUPUT" 'bad.job:2:29: error: this is neither a unit nor an option of a file; the nearest option is OUTPUT'
    refused '$IEDIT         ALTR' 'the nearest option is ALTER'
    refused '$DATE          130165' 'a date is six digits'
    refused '$USE           DMAIN(NONE)' 'deck DMAIN does not define NONE'
    refused '$OMIT          NONE' 'NONE is in no deck'
    refused '$NAME          NONE=OTHER' 'NONE is in no deck'
    refused "\$NAME          'A'='B'" 'the program has no such file'
    refused '$OMIT          .FWRD.' 'undefined external .FWRD.'
    refused '$SIZE          //=40000' 'a number from 0 to 32767'
    refused '$INCLUDE       X' '$INCLUDE must follow an $ORIGIN'
    refused '$ORIGIN        A' 'the program starts in this link'
    refused '$ENTRY         NONE' 'NONE is neither an entry point nor a deck'
    refused '$IBLDR GONE    LIBE' 'no library has a deck GONE'
}

test_cards_that_change_nothing() {
    {
        printf '%s\n' '$IBSYS' '$ID   SOMEONE' '$* A REMARK' '$LIST' '$UNITS' '$PAUSE         MOUNT'
        printf '%s\n' '$EXECUTE       IBJOB' '$IBJOB         GO,MINIMUN' '$OEDIT         SYSCK1,NOPREST'
        routine MAIN
        printf '%s\n' '$IBREL' '~' '$IBSYS' '$STOP' '$NONSENSE'
    } > idle.job
    expect_run MAIN idle.job
    expect_line err 'idle.job:6: warning: there is no operator'
    expect_line err 'the nearest is MINIMUM'
    expect_line err 'the cards after this one are not read'
}

test_a_failure_ends_only_its_own_job() {
    { echo '$JOB'; step 'READ (1) X'; step; echo '$JOB'; step; } > fault.job
    expect_status 3 x7090 run --carriage=raw fault.job
    [ "$(xargs < out)" = MAIN ]
    { echo '$JOB'; step; step 'CALL NONE'; echo '$JOB'; step 'X=('; echo '$JOB'; step; } > error.job
    expect_status 1 x7090 run --carriage=raw error.job
    [ "$(xargs < out)" = MAIN ]
}

test_a_job_card_abandons_an_open_step() {
    { echo '$JOB'; step | sed '$d'; echo '$JOB'; step; } > open.job
    expect_run MAIN open.job
    expect_line err 'the step before this card is not run'
}

test_data_of_several_files() {
    printf '%s\n' 'F      FILE    ,IN' 'GO     OPEN    F,4' '       SHOW    F' '       SHOW    F' | program data.job
    sed -i '$d' data.job
    printf '%s\n' '$DATA' ONE '~' TWO '~' '$STOP' >> data.job
    expect_run 'ONE EOF TWO EOF' data.job
}

test_unit_cards() {
    {
        printf '%s\n' '$JOB' '$ATTACH        B3' '$AS            SYSUT1'
        step 'WRITE (1,1)'
        printf '%s\n' '$IBSYS' '$SWITCH        SYSUT1,SYSUT2'
        step 'READ (2,1)' 'WRITE (1,1)'
        printf '%s\n' '$IBSYS' '$RESTORE' '$ENDFILE       SYSUT4' '$ENDFILE       SYSUT4'
        printf '%s\n' '$REWIND        SYSUT4' '$ENDFILE       SYSUT4' '$REMOVE        SYSUT4'
        printf '%s\n' '$RELEASE       SYSUT4' '$ENDFILE       SYSUT4' '$ENDFILE       SYSUT4'
    } > units.job
    expect_run 'MAIN MAIN' units.job --text=b3=first --text=a7=second --tape=a9=marks.p7b
    [ "$(cat first second | xargs)" = 'MAIN MAIN' ]
    [ "$(records marks.p7b)" = '~' ]
    { echo '$AS            SYSUT1'; step; } > bad.job
    expect_status 1 x7090 run bad.job
    expect_line err '$AS must follow an $ATTACH card'
}

test_file_cards_move_fortran_units() {
    { echo '$IBJOB'; echo "\$FILE          'UNIT06',UT1"; routine MAIN; } > moved.job
    expect_run '' moved.job --text=ut1=lines
    [ "$(cat lines)" = MAIN ]
    sed -i s/UT1/NONE/ moved.job
    expect_fault 'a $FILE card has left unit 6 with no tape' moved.job
}

test_a_late_file_card_is_ignored() {
    echo 'GO     SAY     HERE' | program late.job
    sed -i "\$i\$FILE          'LIST',UT1" late.job
    expect_run HERE late.job
    expect_line err 'this card is ignored'
    x7090 export late.job -o late.cbn 2> /dev/null
    expect_run HERE late.cbn
}

test_entry_card() {
    { routine MAIN; routine OTHER; echo '$ENTRY         OTHER'; } > entry.job
    expect_run OTHER entry.job
}

test_alter_decks() {
    cat > alter.job <<'END_OF_JOB'
$IBJOB
$IEDIT         ALTER
$IBFTC MAIN
MAIN00 *ALTER  20
      K=K*10+9
MAIN00 *ALTER  30,40
      K=K*10+8
       *ENDAL
      K=1                                                               MAIN0010
      K=K*10+2                                                          MAIN0020
      K=K*10+3                                                          MAIN0030
      K=K*10+4                                                          MAIN0040
      WRITE (6,1) K                                                     MAIN0050
    1 FORMAT (I9)                                                       MAIN0060
      END                                                               MAIN0070
END_OF_JOB
    expect_run 1928 alter.job
    cut -c1-72 alter.job | sed 's/^MAIN00/      /; /ALTER/s/0//g' > plain.job
    expect_run 1928 plain.job
    sed -i 's/30,40/30,45/' alter.job
    expect_status 1 x7090 run alter.job
    expect_line err 'alter.job:6:19: error: no card of the source has the label MAIN0045'
}

test_decks_from_another_unit() {
    { routine SUB; routine MAIN 'CALL SUB' 'CALL OBJ'; } > sources
    routine OBJ > obj.job
    x7090 export obj.job -o objects.p7b
    printf '%s\n' '$IBJOB' '$IEDIT         SYSCK1,SRCH' '$IBFTC DMAIN' '$IBFTC DSUB' \
        '$IEDIT         SYSLB2,SRCH' '$IBLDR DOBJ' > other.job
    expect_run 'SUB OBJ MAIN' other.job --text=sysck1=sources --tape=syslb2=objects.p7b
    sed -i s/,SRCH// other.job
    expect_status 1 x7090 run other.job --text=sysck1=sources
    expect_line err "this is not the next deck in 'sources'"
    expect_line err '--text=SYSLB2=FILE'
}

test_libraries() {
    { routine INNER; routine OUTER 'CALL INNER'; routine IDLE 'CALL NONE'; routine EXIT; } > library.job
    x7090 compile library.job -o library.cbn
    routine MAIN 'CALL OUTER' > main.job
    expect_run 'INNER OUTER MAIN' main.job --library=library.cbn
    routine INNER 'WRITE (6,1)' > first.job
    expect_run 'INNER INNER OUTER MAIN' main.job -l first.job -l library.job
    x7090 export main.job -l library.cbn -o whole.cbn
    expect_run 'INNER OUTER MAIN' whole.cbn
    echo '$IBLDR DINNER  LIBE' > named.job
    expect_run INNER named.job -l library.cbn
}

test_longer_common_is_warned_of() {
    { routine MAIN 'COMMON /C/ A(2)'; routine SUB 'COMMON /C/ A(5)'; } > common.job
    expect_run MAIN common.job
    expect_line err 'C has 5 words in deck DSUB but only 2 in deck DMAIN'
}

test_overlay_faults() {
    {
        echo '$IBJOB'
        routine MAIN 'CALL LEFT'
        echo '$ORIGIN        A,O20000'
        routine LEFT 'IF (K.EQ.7) CALL RIGHT' 'READ (1) X'
        echo '$ORIGIN        A'
        routine RIGHT
    } > links.job
    expect_status 1 x7090 run links.job
    expect_line err 'improper call: deck DLEFT of link 1 calls RIGHT'
    sed -i '1s/$/         NOFLOW/' links.job
    expect_fault 'READ (1) X' links.job --map=map
    expect_line err 'CALL LEFT'
    grep -q '^link 2 under 0 20000-' map
}

test_listings() {
    printf '%s\n' 'F      FILE    ,UT1,BIN,BLK=9' '       ENTRY   GO' 'GO     NULL' |
        program list.job "\$POOL          BUFCT=3,'F'"
    sed -i 's/^$IBJOB .*/$IBJOB         NOGO,LOGIC,FILES/' list.job
    expect_run '' list.job --map=map
    expect_line map 'file blocks    03000-03027     24'
    expect_line map '  3 buffers of 9 words, for F'
    grep -qE '^\.OPEN +[0-7]{5}  library MAIN$' map
    grep -qE '^GO +[0-7]{5}  MAIN' map
    grep -qE '^F +A5 +input +binary +9$' map
    write_hello hello.f
    expect_status 0 x7090 run hello.f --map
    grep -q '^deck MAIN  *03000-' err
}

test_pools_that_cannot_be() {
    printf '%s\n' 'F      FILE    ,UT1' 'GO     NULL' | program pool.job "\$POOL          BUFCT=1,'F','LIST'"
    expect_status 1 x7090 run pool.job
    expect_line err 'this pool has 1 buffers, and its files need 2'
    sed -i 's/BUFCT=1/BLK=9999,BUFCT=9/' pool.job
    expect_status 1 x7090 run pool.job
    expect_line err 'the program is too big for core: its buffers need'
}

test_every_iocs_case_survives_export() {
    for job in "$TESTSUITE"/iocs/val/*.job; do
        x7090 export "$job" -o job.cbn
        x7090 run --carriage=raw job.cbn 2> /dev/null | diff "${job%.job}.out" -
    done
}
