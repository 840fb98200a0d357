# What the tests of the command line share. Each test runs in an empty folder of its own, and fails
# at the first command that does.

x7090() {
    "$X7090" "$@"
}

# expect_status N COMMAND...: leaves what the command printed in the files out and err.
expect_status() {
    local wanted=$1 status=0
    shift
    "$@" > out 2> err || status=$?
    [ "$status" = "$wanted" ] || { echo "exit status $status, not $wanted: $*"; cat err; false; }
}

# expect_line FILE TEXT: some line of the file holds the text.
expect_line() {
    grep -qF -e "$2" "$1" || { echo "no '$2' in:"; cat "$1"; false; }
}

expect_no_file() {
    if compgen -G "$1" > /dev/null; then echo "$1 exists"; false; fi
}

# A program that prints HELLO.
write_hello() {
    cat > "$1" <<'END_OF_PROGRAM'
      WRITE (6,1)
    1 FORMAT (6H HELLO)
      END
END_OF_PROGRAM
}
