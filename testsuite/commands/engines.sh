# Each program that runs does the same under both engines, to the cycle.

# run_program FILE OPTION...: prints all that can be seen of the run.
run_program() (
    local file=${1##*/} status=0 flags=() input=/dev/null
    cd "${1%/*}" || exit
    shift
    [ ! -e "${file%.*}.flags" ] || read -ra flags -d '' < "${file%.*}.flags" || true
    [ ! -e "${file%.*}.in" ] || input=${file%.*}.in
    x7090 run --carriage=raw --online=/dev/null --stats "${flags[@]}" "$@" "$file" < "$input" 2>&1 ||
        status=$?
    echo "exit status $status"
)

compare_engines() {
    local program count=0
    for program in "$TESTSUITE"/*/{val,fault}/*; do
        [[ -f $program && ! $program =~ \.(out|err|in|flags|words)$ ]] || continue
        run_program "$program" "$@" > translated
        run_program "$program" "$@" --engine=interpreter > interpreted
        diff -u interpreted translated || { echo "in $program"; false; }
        count=$((count + 1))
    done
    [ "$count" -gt 0 ]
}

test_both_engines_agree() {
    compare_engines
}

test_both_engines_agree_without_the_optimiser() {
    compare_engines -O0
}
