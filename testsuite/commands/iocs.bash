# What the tests of IOCS share.

# program FILE [CARD...]: a job with those cards and the MAP on standard input, which starts at GO.
# It has the file LIST on the system's output, and these macros:
#
#   OPEN f[,prefix]     rewinds unless told otherwise
#   SHUT f,prefix       closes
#   CLOSE f             closes and rewinds
#   PUT f,text          writes a block of 14 words, of which the first is the text
#   SAY text            prints a word
#   SHOW f              prints the blocks up to the end of the file, and EOF or ERROR
program() {
    local file=$1
    shift
    {
        printf '%s\n' '$JOB' '$DATE          010165' '$EXECUTE       IBJOB' '$IBJOB         GO' "$@"
        cat <<'END_OF_MACROS'
$IBMAP MAIN
OPEN   MACRO   F,P
       TSX     .OPEN,4
       VFD     3/P+0,18/0,15/F
       ENDM    OPEN,NOCRS
SHUT   MACRO   F,P
       TSX     .CLOSE,4
       VFD     3/P,18/0,15/F
       ENDM    SHUT
CLOSE  MACRO   F
       SHUT    F,2
       ENDM    CLOSE
PUT    MACRO   F,T
       TSX     .WRITE,4
       PZE     F
       IOCP    *+3,,1
       IOCD    BLANKS,,13
       TRA     *+2
       BCI     1,T
       ENDM    PUT
SAY    MACRO   T
       OPEN    LIST,4
       PUT     LIST,T
       ENDM    SAY
SHOW   MACRO   F
       AXT     F,1
       TSX     SHOWS,2
       ENDM    SHOW
LIST   FILE    ,OU,OUTPUT
SHOWS  SXA     *+4,1
       OPEN    LIST,4
       TSX     .READ,4
       PZE     **
       PZE     ATEND,,ERROR
       IOCD    LINE,,14
       TSX     .WRITE,4
       PZE     LIST
       IOCD    LINE,,14
       TRA     SHOWS
ERROR  SAY     ERROR
       TRA     SHOWS
ATEND  SAY     EOF
       TRA     1,2
LINE   BSS     14
BLANKS BCI     7,
       BCI     7,
END_OF_MACROS
        cat
        printf '%s\n' '       CALL    EXIT' '       END     GO' '~'
    } > "$file"
}

# expect_run 'WORD...' ARGUMENT...: the run ends normally, and prints these words.
expect_run() {
    local wanted=$1
    shift
    expect_status 0 x7090 run --carriage=raw "$@"
    [ "$(xargs < out)" = "$wanted" ] || { echo "printed: $(xargs < out)"; cat err; false; }
}

# expect_fault TEXT ARGUMENT...
expect_fault() {
    local wanted=$1
    shift
    expect_status 3 x7090 run "$@"
    expect_line err "$wanted"
}

# records IMAGE: the first 84 characters of each record of a tape, and ~ for each mark.
records() {
    program records.job <<'END_OF_PROGRAM'
TAPE   FILE    ,UT1
GO     OPEN    TAPE
       SHOW    TAPE
       TRA     *-2
END_OF_PROGRAM
    { x7090 run --carriage=raw --tape=ut1="$1" records.job 2> /dev/null || true; } | sed 's/^EOF$/~/'
}
