#!/bin/sh
# Decodes a real plate, passes a right implementation, catches a faulty one, and runs z3.
set -eu
examples=$(dirname "$0")

echo "1. The design of Erlich et al. (2015), and their plate with three dyed samples"
decoded=$(ks-ref design --q 16 --k 3 --n 6 --items 480 | ks-ref decode - "$examples/erlich_plate.txt")
echo "$decoded"
echo "$decoded" | grep -qx "Defectives: 64 201 334"

printf '\n2. A faster implementation, judged against the reference in fields of up to 64 elements\n'
ks-check impl -- python "$examples/bitsets_small.py"

printf '\n3. The same one, with its items kept in 32 signed bits\n'
status=0
ks-check impl -- python "$examples/bitsets_small.py" --faulty || status=$?
[ "$status" -eq 1 ]
printf '\nThe fault was caught, as it should be.\n'

printf '\n4. Four families of claims from the paper, checked on the source of the reference\n'
ks-check claims --only root-set-uniformity-direct --only covering-counts-direct \
    --only hartman-raz-direct --only cover-decoder-direct
