# The conditions of the IOCS manual's appendices D and E that end a run, and the rarer routines.

# shellcheck source=/dev/null
. "$TESTSUITE/commands/iocs.bash"

# misuse MESSAGE [CARD...]: the MAP on standard input must fail so.
misuse() {
    program bad.job "${@:2}"
    expect_fault "$1" bad.job < /dev/null
}

test_illegal_transmit() {
    echo CARD > cards
    program bad.job <<'END_OF_PROGRAM'
F      FILE    ,IN
GO     OPEN    F,4
       TSX     .READ,4
       PZE     F
       PZE     GO,,GO
       IOCT    SYSDAT,,1
END_OF_PROGRAM
    expect_fault 'file F: ILLEGAL TRANSMIT' bad.job --reader=cards
    expect_line err 'TSX     .READ,4'
}

test_illegal_file_use() {
    misuse 'file F: ILLEGAL FILE USE: its buffers cannot go to file G' <<'END_OF_PROGRAM'
F      FILE    ,UT1,BLK=5
G      FILE    ,UT2,OUTPUT,BLK=6
GO     OPEN    F
       OPEN    G
       TSX     .COPY,4
       PZE     F,,G
END_OF_PROGRAM
    misuse 'file F: ILLEGAL FILE USE: it has run out of buffers' <<'END_OF_PROGRAM'
F      FILE    ,INT,INOUT
GO     OPEN    F
AGAIN  PUT     F,MORE
       TRA     AGAIN
END_OF_PROGRAM
    misuse 'the commands never end' <<'END_OF_PROGRAM'
GO     OPEN    LIST,4
       TSX     .WRITE,4
       PZE     LIST
       TCH     *
END_OF_PROGRAM
    misuse 'there is no file block there' <<< 'GO     OPEN    GO'
}

test_not_available_for_initialization() {
    local message='file F: NOT AVAILABLE FOR INITIALIZATION'
    misuse "$message: it has been closed for good" <<'END_OF_PROGRAM'
F      FILE    ,UT1,OUTPUT
GO     OPEN    F
       SHUT    F,0
       SHUT    F,0
       OPEN    F
END_OF_PROGRAM
    printf '%s\n' 'F      FILE    ,NONE' 'GO     OPEN    F' | misuse "$message: it has no unit"
    printf '%s\n' 'F      FILE    ,UT1,NOPOOL' 'GO     OPEN    F' | misuse "$message: it is attached to no pool"
}

test_open_count_exceeded() {
    misuse 'file G: OPEN COUNT EXCEEDED' "\$GROUP         OPNCT=1,'F','G'" <<'END_OF_PROGRAM'
F      FILE    ,UT1
G      FILE    ,UT2
GO     OPEN    G
       CLOSE   G
       OPEN    F
       OPEN    G
END_OF_PROGRAM
}

# with_pools MESSAGE CARD...: the cards run after pools A and B of size 5, and C of 6, are defined.
with_pools() {
    {
        printf '%s\n' 'F      FILE    ,UT1,NOPOOL' 'A      BSS     20' 'B      BSS     20' 'C      BSS     20'
        printf '%s\n' 'GROUP  SVN     1,,3' '       PZE     F' 'GO     NULL'
        printf '       TSX     .DEFIN,4\n       PZE     %s\n       PZE     2,,%s\n' A 5 B 5 C 6
        printf '       %s\n' "${@:2}"
    } | misuse "$1"
}

test_pool_and_attach_errors() {
    local join='TSX     .JOIN,4' attach='TSX     .ATTAC,4'
    with_pools 'POOL ERROR: the pool at 00101 lies within' 'TSX     .DEFIN,4' 'PZE     SYSDAT' 'PZE     1,,1'
    with_pools 'has buffers of another size' "$join" 'PZE     A,,C'
    with_pools 'has not been defined' "$join" 'PZE     A,,GO'
    with_pools 'has been joined to another' "$join" 'PZE     A,,B' "$attach" 'PZE     B' 'PZE     GROUP,,1'
    with_pools 'is in use' "$attach" 'PZE     B' 'PZE     GROUP+1,,1' "$join" 'PZE     A,,B'
    with_pools 'ATTACH ERROR: a group wants 3 buffers' "$attach" 'PZE     A' 'PZE     GROUP,,1'
}

test_parity_error() {
    program modes.job <<'END_OF_PROGRAM'
TO     FILE    ,UT1,OUTPUT,BIN,BLK=14
FROM   FILE    ,UT1,BCD
GO     OPEN    TO
       PUT     TO,ONE
       CLOSE   TO
       OPEN    FROM
       TSX     .READ,4
       PZE     FROM
       PZE     0,,BAD
       IORT    LINE,,**
       TRA     SYSDMP
BAD    XCL
       ARS     33
       SUB     =4
       TNZ     SYSDMP
       SHOW    FROM
END_OF_PROGRAM
    expect_run 'ONE EOF' modes.job
    sed -i 's/0,,BAD/0/' modes.job
    expect_fault 'file FROM: parity error' modes.job
}

test_beginning_of_file_at_the_load_point() {
    program back.job <<'END_OF_PROGRAM'
F      FILE    ,UT1,OUTPUT
GO     OPEN    F
       PUT     F,ONE
AGAIN  SAY     BACK
       TSX     .BSR,4
       PZE     F,,*+2
       TRA     AGAIN
END_OF_PROGRAM
    expect_run 'BACK BACK' back.job
}

test_buffers_are_written_after_a_dump() {
    program dump.job <<'END_OF_PROGRAM'
F      FILE    ,UT1,OUTPUT
GO     OPEN    F
       TSX     .WRITE,4
       PZE     F
       IOCT    TEXT,,3
       TRA     SYSDMP
TEXT   BCI     3,LAST WORDS
END_OF_PROGRAM
    expect_fault SYSDMP dump.job --text=F=kept
    [ "$(cat kept)" = 'LAST WORDS' ]
}

test_retained_buffers() {
    printf '%s\n' ONE TWO THREE > cards
    program keep.job "\$POOL          BUFCT=2,'F'" <<'END_OF_PROGRAM'
F      FILE    ,IN
KEEP   MACRO   PLACE,FULL
       TSX     .READR,4
       PZE     F,,FULL
       PZE     0
PLACE  IORTN   **,,**
       ENDM    KEEP
GO     OPEN    F,4
       OPEN    LIST,4
       KEEP    FIRST,SYSDMP
       KEEP    SECOND,SYSDMP
       KEEP    THIRD,FULL
       TRA     SYSDMP
FULL   TSX     .WRITE,4
       PZE     LIST
       IORP*   SECOND,,14
       IORT*   FIRST,,14
       CAL     FIRST
       STA     *+2
FREE   TSX     .RELES,4
       PZE     **,,F
       SHOW    F
END_OF_PROGRAM
    expect_run 'TWO ONE THREE EOF' keep.job --reader=cards
    sed -i 's/^       SHOW    F/       TRA     FREE/' keep.job
    expect_fault 'no buffer that it has retained' keep.job --reader=cards
}

test_messages_to_the_operator() {
    program say.job <<'END_OF_PROGRAM'
GO     TSX     .MWR,4
       PZE     3
       MZE     TEXT,,1
       PZE     TEXT+1,,1+512*4
       PZE     TEXT+2,,1
       TRA     *+4
TEXT   BCI     3,MOUNT REELS THANKS
END_OF_PROGRAM
    expect_run '' say.job --online=console
    [ "$(cat console)" = $' MOUNT REELS\n0THANKS' ]
}

test_card_equipment() {
    program cards.job <<'END_OF_PROGRAM'
FROM   FILE    ,RDA
PAPER  FILE    ,PRA,OUTPUT
HOLES  FILE    ,PUA,OUTPUT
GO     OPEN    FROM
       SHOW    FROM
       OPEN    PAPER
       PUT     PAPER,1PAPER
       OPEN    HOLES
       PUT     HOLES,HOLES
END_OF_PROGRAM
    echo CARD > hopper
    expect_run 'CARD EOF' cards.job --reader=hopper --online=paper --punch=holes
    [ "$(cat paper holes)" = $' 1PAPER\nHOLES' ]
}

# A request for track 7's record KEY on SYSUT3 is `ASK KEY,prefix`. Each record is one word, and
# the routine ADD adds 1 to those that it is given and prints them.
random_program() {
    {
        cat <<'END_OF_PROGRAM'
BETA   MACRO   KEY,P
       VFD     3/P,15/ADD,3/0,15/UNIT
       PZE     7
       BCI     1,KEY
       ENDM    BETA
ASK    MACRO   N
       TSX     .RANRE,4
       PZE     0,,N
       PZE     MISSED
       ENDM    ASK
ADD    SXA     BACK,4
       SAY     CALLED
BACK   AXT     **,1
EACH   CLA     2,1
       STA     *+2
       STA     *+3
       CAL     **
       ACL     =1
       SLW     **
       SLW     LINE
       TSX     .WRITE,4
       PZE     LIST
       IORT    LINE,,1
       CLA     2,1
       TMI     1,2
       TXI     EACH,1,-1
UNIT   PZE
QUEUE  BSS     15
AREA   OCT     0,0,0,0,0
GO     LAC     SYSUNI,1
       CAL     SYSUT3,1
       SLW     UNIT
       TSX     .RANDE,4
       PZE     QUEUE,,AREA
       PZE     ,,2
       PZE     1,,2
END_OF_PROGRAM
        cat
        printf '%s\n' '       ZET*    .RANCA' '       TRA     SYSDMP' '       ZET*    .RANFL' '       TRA     SYSDMP'
        echo '       TSX     .RANCL,4'
    } | program "$1"
}

test_random_iocs() {
    random_program make.job <<'END_OF_PROGRAM'
MISSED EQU     0
       ASK     2
       BETA    A,4
       BETA    B,4
       ASK     1
       BETA    A,0
END_OF_PROGRAM
    expect_run 'CALLED 000001 CALLED 000001 CALLED 000002' make.job --tape=ut3=disk.p7b
    random_program use.job <<'END_OF_PROGRAM'
       TRA     *+2
MISSED TRA     3,4
       ASK     2
       BETA    A,1
       BETA    B,1
       ASK     2
       BETA    NONE,0
       BETA    B,0
END_OF_PROGRAM
    expect_run 'CALLED 000003 000002 CALLED 000003' use.job --tape=ut3=disk.p7b
    sed -i 's/^MISSED TRA     3,4/MISSED TRA     4,4/' use.job
    expect_run 'CALLED 000004 000004' use.job --tape=ut3=disk.p7b
    random_program chain.job <<'END_OF_PROGRAM'
       TRA     START
MISSED CAL     2,4
       SLW     *+2
       TSX     .RANRP,4
       PZE     **,,**
       PZE     UNIT
       OCT     400000000007
       BCI     1,A
START  ASK     1
       BETA    NONE,0
END_OF_PROGRAM
    expect_run 'CALLED 000005' chain.job --tape=ut3=disk.p7b
    sed -i 's/^       SLW     \*+2/       NOP/' chain.job
    expect_fault 'INVALID REQ IDENTIFIER' chain.job
    sed -i 's/^       ASK     2/       ASK     3/' use.job
    expect_fault 'BETA REQUESTS UNSERVICED' use.job
}
