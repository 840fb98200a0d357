# Tapes, text files, cards and print-out, as the command line binds them.

# shellcheck source=/dev/null
. "$TESTSUITE/commands/iocs.bash"

# fortran FILE STATEMENT...: format 1 is a word of text.
fortran() {
    local file=$1
    shift
    { printf '      %s\n' "$@"; printf '%s\n' '    1 FORMAT (A6)' '      END'; } > "$file"
}

write_put_and_get() {
    fortran put.f 'DATA W/5HHELLO/' 'WRITE (2,1) W' 'K=42' 'WRITE (3) K'
    fortran get.f 'READ (2,1) W' 'READ (3) K' 'IF (K.EQ.42) WRITE (6,1) W'
}

test_tapes_in_both_formats() {
    write_put_and_get
    expect_run '' put.f --tape=2=a.p7b --tape=sysut3=b.tap
    [ "$(od -An -to1 -N2 a.p7b)" = ' 370 065' ]
    [ "$(od -An -tu4 -N4 b.tap | xargs)" = 18 ]
    expect_run HELLO get.f --tape=a7=a.p7b --tape=ut3=b.tap
    expect_run '' put.f --tape-format=simh --tape=2=a.reel --tape=3=b.reel
    cmp b.reel b.tap
    expect_run HELLO get.f --tape=2=a.reel --tape=3=b.reel
}

test_text_files() {
    write_put_and_get
    expect_run '' put.f --text=2=lines --tape=3=b.p7b
    [ "$(cat lines)" = HELLO ]
    printf 'lower \r\n' > lines
    cp lines before
    expect_run LOWER get.f --text=2=lines --tape=3=b.p7b
    cmp lines before
    expect_run HELLO put.f --text=2=-
    expect_fault 'a text file cannot hold binary records' put.f --text=3=lines
    cmp lines before
    printf '%300s\n' X > lines
    expect_status 1 x7090 run get.f --text=2=lines
    expect_line err 'line 1 has more than 255 characters'
}

test_lost_and_missing_data_name_the_flag() {
    write_put_and_get
    expect_run '' put.f
    expect_line err 'the lines written on unit 2 are lost; --text=2=FILE'
    expect_fault 'the tape is blank; --tape=2=FILE' get.f
}

test_files_are_bound_by_name() {
    program copy.job <<'END_OF_PROGRAM'
FROM   FILE    OLD-MASTER,IN
GO     OPEN    FROM,4
       SHOW    FROM
       SHOW    FROM
END_OF_PROGRAM
    printf '%s\n' ONE '~' TWO > old
    expect_run '' copy.job --text=old-master=old --text=LIST=new
    [ "$(xargs < new)" = 'ONE EOF TWO EOF' ]
    expect_status 2 x7090 run copy.job --text=NEW-MASTER=old
    expect_line err "there is no tape unit or file 'NEW-MASTER'"
    expect_status 2 x7090 run copy.job --tape=ut1=a --tape=a5=b
    expect_line err 'two tapes are given'
}

test_unit_designations() {
    program units.job <<'END_OF_PROGRAM'
A      FILE    ,B(2),OUTPUT
B      FILE    ,J(1),OUTPUT
C      FILE    ,J(1)R
D      FILE    ,CD00/0,OUTPUT,CYL=10
E      FILE    ,,OUTPUT
GO     OPEN    A
       PUT     A,A
       OPEN    B
       PUT     B,B
       CLOSE   B
       OPEN    D
       PUT     D,D
       OPEN    E
       PUT     E,E
       OPEN    C
       SHOW    C
END_OF_PROGRAM
    expect_run 'B EOF' units.job --text=b2=a --text=D=d --text=E=e
    [ "$(cat a d e | xargs)" = 'A D E' ]
}

test_fortran_and_iocs_share_a_tape() {
    fortran main.f 'DATA W/5HFIRST/' 'WRITE (1,1) W' 'CALL MORE' 'END FILE 1' 'REWIND 1' \
        'READ (1,1) V,W' 'WRITE (6,1) W,V'
    cat > more.map <<'END_OF_PROGRAM'
F      FILE    ,UT1,OUTPUT
MORE   SAVE
       TSX     .OPEN,4
       MZE     F
       TSX     .WRITE,4
       PZE     F
       IORT    TEXT,,3
       RETURN  MORE
TEXT   BCI     3,SECOND
       END
END_OF_PROGRAM
    expect_run 'SECOND FIRST' main.f more.map
}

test_iocs_takes_a_fortran_unit() {
    fortran main.f 'DATA V,W/4HLOST,5HFOUND/' 'WRITE (2,1) V' 'END FILE 2' 'WRITE (2,1) W' 'CALL BACK' \
        'READ (2,1) V' 'WRITE (6,1) V'
    cat > back.map <<'END_OF_PROGRAM'
BACK   SAVE
       CAL     .UN02.
       STA     *+2
       TSX     .BSF,4
       PZE     **,,1
       RETURN  BACK
       END
END_OF_PROGRAM
    expect_run FOUND main.f back.map
}

test_punch_and_online_printer() {
    fortran cards.f 'DATA W/5H CARD/' 'PUNCH 1,W' 'WRITE (7,1) W' 'PRINT 1,W'
    expect_run '' cards.f --punch=cards --online=paper
    [ "$(cat cards paper)" = $' CARD\n CARD\n CARD' ]
    expect_run CARD cards.f --punch=cards.cbn
    [ "$(wc -c < cards.cbn)" = 320 ]
    fortran read.f 'READ 1,W' 'WRITE (6,1) W'
    expect_run CARD read.f --reader=cards.cbn
    expect_run CARD cards.f
    expect_line err '2 cards were punched; --punch=FILE would keep them'
}

test_carriage_control() {
    fortran lines.f 'WRITE (6,2)'
    sed -i '2i\    2 FORMAT (2H A/2H0B/2H+C/2H1D/2H-E)' lines.f
    x7090 run lines.f | cmp - <(printf 'A\n\nB\rC\n\fD\n\n\nE\n')
    expect_run 'A 0B +C 1D -E' lines.f
}

write_endless() {
    fortran endless.f 'DATA W/5H LINE/' 'WRITE (2,1) W' 'WRITE (6,1) W'
    sed -i "4i\\    2 $1\\n      GO TO 2" endless.f
}

test_an_interrupted_run_keeps_its_output() {
    write_endless CONTINUE
    expect_status 3 timeout --preserve-status -k 20 2 "$X7090" run endless.f --text=2=kept
    expect_line err 'the program has been interrupted'
    [ "$(cat out kept)" = $'LINE\n LINE' ]
}

test_a_full_disk() {
    write_endless 'WRITE (2,1) W'
    fortran once.f 'DATA W/3HOLD/' 'WRITE (2,1) W'
    expect_run '' once.f --tape=2=reel.p7b
    cp reel.p7b before
    (ulimit -f 64; expect_fault 'unit 2 (reel.p7b): File too large' endless.f --tape=2=reel.p7b)
    cmp reel.p7b before
    expect_fault "cannot write '/dev/full'" once.f --text=2=/dev/full
    expect_fault 'no/such' once.f --tape=2=no/such
    write_hello hello.f
    local status=0
    x7090 run hello.f > /dev/full 2> err || status=$?
    [ $status = 3 ]
    expect_line err 'No space left on device'
}
