# The mathematical functions, in single and double precision.
. ./measure.bash

compare_jobs functions/*.job
