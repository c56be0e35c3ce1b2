#!/bin/sh
# Decodes a real plate, passes a right implementation, and catches a faulty one.
set -eu
examples=$(dirname "$0")

# Step 3 starts now, beside the others, and its report is shown last.
report=$(mktemp)
ks-check impl -- python "$examples/bitsets.py" --faulty >"$report" 2>&1 &
faulty=$!
trap 'kill $faulty 2>/dev/null || true; rm -f "$report"' EXIT
trap 'exit 130' HUP INT TERM

echo "1. The design of Erlich et al. (2015), and their plate with three dyed samples"
decoded=$(ks-ref design --q 16 --k 3 --n 6 --items 480 | ks-ref decode - "$examples/erlich_plate.txt")
echo "$decoded"
echo "$decoded" | grep -qx "Defectives: 64 201 334"

printf '\n2. A faster implementation, judged against the reference\n'
ks-check impl -- python "$examples/bitsets.py"

printf '\n3. The same one, with its items kept in 32 signed bits\n'
status=0
wait $faulty || status=$?
faulty=
cat "$report"
[ "$status" -eq 1 ]
printf '\nThe fault was caught, as it should be.\n'
