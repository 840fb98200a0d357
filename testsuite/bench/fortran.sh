# FORTRAN programs that compute much and print little.
. ./measure.bash

compare_jobs fortran/*.job
for job in fortran/*.job; do peak_memory "$X7090" run "$job"; done |
    sort -n | awk 'END { printf "peak memory: %.1f MB\n", $1 / 1024 }'
