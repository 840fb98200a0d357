# Labels, reels and checkpoints. IBM's own tape cannot open a labelled file, so what is expected here
# is model-derived from the tables of the IOCS manual.

# shellcheck source=/dev/null
. "$TESTSUITE/commands/iocs.bash"

# writer LABEL [OPTIONS [CARD...]]: put.job writes three blocks.
writer() {
    program put.job "\$FILE          'F',UT1${2:-}" "\$LABEL         'F',$1" "${@:3}" <<'END_OF_PROGRAM'
F      FILE    ,UT1,OUTPUT
GO     OPEN    F
       PUT     F,ONE
       PUT     F,TWO
       PUT     F,THREE
       CLOSE   F
END_OF_PROGRAM
}

# reader LABEL [OPTIONS]: get.job reads to the end, and then once more.
reader() {
    program get.job "\$FILE          'F',UT1${2:-}" "\$LABEL         'F',$1" <<'END_OF_PROGRAM'
F      FILE    ,UT1,INPUT
GO     OPEN    F
       SHOW    F
       SHOW    F
END_OF_PROGRAM
}

# forge IMAGE RECORD...: a tape of these records, where ~ is a mark.
forge() {
    local image=$1
    shift
    printf '%s\n' "$@" > forged.txt
    program forge.job <<'END_OF_PROGRAM'
FROM   FILE    ,UT1
TO     FILE    ,UT2,OUTPUT
GO     OPEN    FROM
       OPEN    TO
NEXT   TSX     .READ,4
       PZE     FROM,,NEXT
       PZE     MARK
       IORTN   **,,**
       TSX     .COPY,4
       PZE     FROM,,TO
       TRA     NEXT
MARK   TSX     .WEF,4
       PZE     TO
       TRA     NEXT
END_OF_PROGRAM
    expect_fault 'the tape is blank from here on' --text=FROM=forged.txt --tape=TO="$image" forge.job
}

test_standard_labels() {
    forge reel.p7b '1BLANK 54321'
    writer '12345,1,30,MY DATA FILE'
    expect_run '' put.job --tape=F=reel.p7b
    diff - <(records reel.p7b) <<'END_OF_TAPE'
1HDR   54321 12345 0001 65 001  0030 10000MY DATA FILE
~
ONE
TWO
THREE
~
1EOF   00003 00220
~
END_OF_TAPE
    reader '12345,1,,MY DATA FILE'
    expect_run 'ONE TWO THREE EOF EOF' get.job --tape=F=reel.p7b
}

test_the_header_is_checked() {
    writer '12345,1,,LEDGER'
    expect_run '' put.job --tape=F=reel.p7b
    reader ',,,'
    expect_run 'ONE TWO THREE EOF EOF' get.job --tape=F=reel.p7b
    reader '99,,,'
    expect_fault 'file F: LABEL ERROR, INPUT REEL INVALID: the reel has another file serial' get.job --tape=F=reel.p7b
    expect_run 'ONE TWO THREE EOF EOF' get.job --tape=F=reel.p7b --switches=3
    reader ',2,,'
    expect_fault 'the reel is not the next in sequence' get.job --tape=F=reel.p7b
    reader ',,,PAYROLL'
    expect_fault "another file identification; its label is '1HDR" get.job --tape=F=reel.p7b
    forge plain.p7b '~'
    expect_fault 'file F: INPUT REEL, NO LABEL' get.job --tape=F=plain.p7b
}

test_the_header_gives_the_mode() {
    writer ',,,' ,BIN,SEQ,CKSUM,BLK=15
    expect_run '' put.job --tape=F=reel.p7b
    reader ',,,' ,BCD,BLK=15
    expect_run 'ONE TWO THREE EOF EOF' get.job --tape=F=reel.p7b
}

test_retention() {
    writer ',,30,'
    expect_run '' put.job --tape=F=reel.p7b
    cp reel.p7b before.p7b
    sed -i 's/010165/013065/' put.job
    expect_fault 'file F: LABEL ERROR, RETENTION NOT EXPIRED' put.job --tape=F=reel.p7b
    cmp reel.p7b before.p7b
    sed -i 's/013065/013165/' put.job
    expect_run '' put.job --tape=F=reel.p7b
    records reel.p7b | grep -q '^1HDR.* 65 031 '
}

test_an_unlabelled_reel_is_not_written_over() {
    forge reel.p7b PRECIOUS
    writer ',,,'
    expect_fault 'file F: LABEL ERROR, OUTPUT REEL INVALID' put.job --tape=F=reel.p7b
    [ "$(records reel.p7b | head -n 1)" = PRECIOUS ]
}

test_bad_trailers() {
    reader ',,,'
    forge reel.p7b 1HDR '~' ONE '~' '1EOF   00002'
    expect_run 'ONE ERROR EOF EOF' get.job --tape=F=reel.p7b
    forge reel.p7b 1HDR '~' ONE
    expect_run 'ONE EOF EOF' get.job --tape=F=reel.p7b
    expect_line err 'file F: NO TRAILER'
}

test_search_on_a_reel_of_several_files() {
    program two.job "\$LABEL         'A',,,,FIRST" "\$LABEL         'B',,,,SECOND" <<'END_OF_PROGRAM'
A      FILE    ,UT1,OUTPUT
B      FILE    ,UT1,OUTPUT
GO     OPEN    A
       PUT     A,AAA
       SHUT    A,4
       OPEN    B,4
       PUT     B,BBB
END_OF_PROGRAM
    expect_run '' two.job --tape=ut1=reel.p7b
    reader ',,,SECOND' ,SEARCH
    expect_run 'BBB EOF EOF' get.job --tape=F=reel.p7b
    reader ',,,THIRD' ,SEARCH
    expect_fault 'the search has found no header' get.job --tape=F=reel.p7b
}

test_labelled_reels() {
    writer '7,,,'
    expect_run '' put.job --reel-size=4 --tape=F=1.p7b --reel=F=2.p7b
    [ "$(records 1.p7b | sed -n 6p)" = '1EOR   00002 00220' ]
    records 2.p7b | grep -q '^1HDR   00007 00007 0002 '
    reader '7,1,,'
    expect_run 'ONE TWO THREE EOF EOF' get.job --tape=F=1.p7b --reel=F=2.p7b
    expect_fault 'file F: MOUNT REEL' get.job --tape=F=1.p7b
    expect_fault 'not the next in sequence' get.job --tape=F=2.p7b --reel=F=1.p7b
    expect_fault 'file F: MOUNT BLANK REEL' put.job --reel-size=4 --tape=F=alone.p7b
}

test_reels_on_two_units() {
    writer ',,,' ,UT2
    expect_run '' put.job --reel-size=3 --tape=ut1=1.p7b --tape=ut2=2.p7b --reel=ut1=3.p7b --reel=ut2=4.p7b
    [ "$(records 3.p7b | sed -n 3p)" = THREE ]
    reader ',1,,' ,UT2
    expect_run 'ONE TWO THREE EOF EOF' get.job --tape=ut1=1.p7b --tape=ut2=2.p7b --reel=ut1=3.p7b --reel=ut2=4.p7b
}

test_unlabelled_reels_end_one_by_one() {
    program both.job <<'END_OF_PROGRAM'
TO     FILE    ,UT1,OUTPUT
FROM   FILE    ,UT1,REELS
GO     OPEN    TO
       PUT     TO,ONE
       PUT     TO,TWO
       PUT     TO,THREE
       CLOSE   TO
       OPEN    FROM
       SHOW    FROM
       SHOW    FROM
       SHOW    FROM
END_OF_PROGRAM
    expect_run 'ONE TWO EOF THREE EOF EOF' both.job --reel-size=2
}

test_end_of_tape_exit() {
    program mark.job <<'END_OF_PROGRAM'
F      FILE    ,UT1,OUTPUT
GO     OPEN    F
AGAIN  SAY     MARK
       TSX     .WEF,4
       PZE     F,,*+2
       TRA     AGAIN
END_OF_PROGRAM
    expect_run 'MARK MARK MARK' mark.job --reel-size=3
}

test_nonstandard_labels() {
    program own.job "\$LABEL         'TO',,,," "\$LABEL         'FROM',,,," <<'END_OF_PROGRAM'
TO     FILE    ,UT1,OUTPUT,NSLBL=MINE
FROM   FILE    ,UT1,NSLBL=MINE
       ENTRY   MINE
MINE   TRA     CHECK
       TRA     ENDS
       TRA     1,1
       TRA     MAKE
       CAL     TAIL
       SLW     .LAREA+1
       TRA     1,1
MAKE   CAL     9,2
       SLW     .LAREA+1
       TRA     1,1
CHECK  CAL     .LAREA+1
       ERA     =HTO
       TZE     1,1
       TRA     2,1
ENDS   LDQ     =-1
       TRA     1,1
TAIL   BCI     1,TAIL
GO     CAL     =HTO
       SLW     TO+9
       OPEN    TO
       PUT     TO,ONE
       CLOSE   TO
       OPEN    FROM
       SHOW    FROM
END_OF_PROGRAM
    expect_run 'ONE EOF' own.job --tape=ut1=reel.p7b
    [ "$(records reel.p7b | cut -c1-10 | xargs)" = '1HDR TO ~ ONE ~ 1EOF TAIL ~' ]
    sed -i 's/^GO     CAL     =HTO/GO     CAL     =HXX/' own.job
    expect_fault "the program's label routine refuses the reel" own.job
}

write_checkpointed_copy() {
    program copy.job <<'END_OF_PROGRAM'
SAVED  FILE    ,CK2,CKPT
CARDS  FILE    ,IN
TO     FILE    ,UT1,OUTPUT
GO     OPEN    SAVED
       OPEN    CARDS,4
       OPEN    TO
       AXT     3,1
NEXT   TSX     .READ,4
       PZE     CARDS
       PZE     0
       IORT    LINE,,**
       TSX     .WRITE,4
       PZE     TO
       IORT    LINE,,14
       TSX     .CKPT,4
       SAY     COPIED
       TIX     NEXT,1,1
END_OF_PROGRAM
}

test_checkpoint_and_restart() {
    write_checkpointed_copy
    local tapes=(--tape=ck2=saved.p7b --tape=TO=to.p7b)
    printf '%s\n' A B > short
    printf '%s\n' X Y Z > long
    expect_fault 'file CARDS: end of file' copy.job "${tapes[@]}" --reader=short
    expect_run 'COPIED COPIED' copy.job "${tapes[@]}" --reader=long --restart=ck2
    [ "$(records to.p7b | xargs)" = 'A B Z ~' ]
    expect_run 'COPIED COPIED COPIED' copy.job "${tapes[@]}" --reader=long --restart=ck2,1
    [ "$(records to.p7b | xargs)" = 'A Y Z ~' ]
    echo '$EXECUTE       RESTART,SYSCK2,2' > restart.job
    expect_run 'COPIED COPIED' restart.job --tape=ck2=saved.p7b --tape=ut1=to.p7b --reader=long
    printf '%s\n' '$EXECUTE       IOCS' '      *RESTART' > restart.job
    expect_run COPIED restart.job --tape=ck2=saved.p7b --tape=ut1=to.p7b --reader=long
    expect_fault 'has no such checkpoint' copy.job "${tapes[@]}" --restart=ck2,9
    expect_fault 'POSITIONING FAILED: drive A5' copy.job --tape=ck2=saved.p7b --restart=ck2
}

test_checkpoint_after_a_label() {
    writer ',,,' ,CKPTS,AFTERLABEL
    local reels=(--tape=F=1.p7b --reel=F=2.p7b --reel=F=3.p7b)
    expect_run '' put.job --reel-size=4 "${reels[@]}"
    reader ',,,'
    expect_run 'ONE TWO THREE EOF EOF' get.job "${reels[@]}"
    rm 3.p7b
    expect_run '' put.job "${reels[@]}" --restart=F,1
    expect_run 'ONE TWO THREE EOF EOF' get.job --tape=F=1.p7b --reel=F=2.p7b
}
