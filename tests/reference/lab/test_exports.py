"""Outcomes as instruments export them. There are six tests, of which 0, 3 and 5 are positive."""

import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kautz_singleton as ks
from commands import ref
from examples import subsets_of

POOLS = [f"Pool {j}" for j in range(1, 7)]
WELLS = ["A1", "A2", "A3", "B1", "B2", "B3"]
NUMBERS = ["1", "2", "3", "4", "5", "6"]
CT = ["21.5", "Undetermined", "Undetermined", "34.2", "Undetermined", "18.0"]
OD = ["0.9", "0.1", "0.1", "0.9", "0.1", "0.9"]
WORDS = ["pos", "neg", "neg", "pos", "neg", "pos"]
PLATE = ",1,2,3\nA,0.9,0.1,0.1\nB,0.9,0.1,0.9\n"
BELOW, ABOVE = {"below": 35}, {"above": 0.5}
BY_WELL = {"above": 0.5, "test_labels": WELLS}


def table(header, *columns, separator=","):
    """Return a table, in which a column given as one string has it in every row."""
    filled = ([column] * 6 if isinstance(column, str) else column for column in columns)
    rows = [header.split(","), *zip(*filled, strict=True)]
    return "".join(separator.join(row) + "\n" for row in rows)


def changed(column, **cells):
    return [cells.get(f"at{j}", cell) for j, cell in enumerate(column)]


POOL_CT = table("Pool,Ct", NUMBERS, CT)
QPCR = (
    "* Block Type = 96-Well Block (0.2mL)\n* Calibration date = 3, 2026\n\n[Sample Setup]\n"
    + table("Well,Sample Name,Task", NUMBERS, POOLS, "UNKNOWN", separator="\t")
    + "[Results]\n"
    + table(
        "Well,Well Position,Omit,Sample Name,Quantity,CT,Tm,Ct SD,Ct Threshold,Cq Conf",
        *(NUMBERS[::-1], WELLS, "false", POOLS, "", CT, "30.1", "", "0.07", "0.98"),
        separator="\t",
    )
    + "7\tC1\tfalse\t\n\nAnalysis Type\tSingleplex\n"
)
TWO_TARGETS = table(",Well,Target,Sample,Cq", "", WELLS, "N1", POOLS, CT) + "".join(
    f",{well},RNase P,{pool},25.0\n" for well, pool in zip(WELLS, POOLS, strict=True)
)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        # The table is found first.
        ("Gain,5\n" * 100 + table("Pool,x,Ct", NUMBERS, "", CT, separator="\t"), BELOW),
        ("Gain 5\n" * 100 + table("Pool,x,Ct", NUMBERS, "", CT, separator=";"), BELOW),
        ("Test,Signal\nGain,5\n\n" + POOL_CT, BELOW),
        (POOL_CT + "End of run\n", BELOW),
        (f"{','.join(POOLS)}\n{','.join(WORDS)}\n\nEnd of run\n", {}),
        (f"Pool,{','.join(NUMBERS)}\nCt,{','.join(CT)}\n[Melt]\nWell,Temperature\n", BELOW),
        (POOL_CT.replace("4,", "\n4,"), BELOW),
        # Skipped lines that change nothing.
        (QPCR, BELOW),
        (QPCR, BELOW | {"test_labels": WELLS}),
        ("Positive control: 24.1\nPools: 6\n" + POOL_CT + "Negative control passed\n", BELOW),
        ("Holder,96-Well 0.1-mL\nT1 reached\nNegative cut-off,35\n" + POOL_CT, BELOW),
        ("# positives\nPositive pools\n0 3 5\n", {}),
        ("# The positive pools of the plate of Erlich et al. (2015)\n0 3 5\n", {}),
        ("# Positive tests counted from 1\n1 4 6\n", {}),
        (table("id,Detected", NUMBERS, WORDS), {}),
        (table("Pool,Test 1,Ct", NUMBERS, CT, CT), BELOW | {"columns": ["Pool", "Test 1", "Ct"]}),
        # A lone setting is not the table.
        ("Wavelength,450,620\nTest\na\nd\nf\n", {"test_labels": list("abcdef")}),
        ("Q3 results\nResult,+,-,-,+,-,+\n", {}),
        ("Pool\tCq\n1\t21.5\n2\t\n3\t\n4\t30\n5\t\n6\t20\n", BELOW | {"blank": "negative"}),
        (
            table("Well,OD", WELLS, ["0,9", "0,1", "0,1", "0,9", "0,1", "0,9"], separator=" "),
            BY_WELL,
        ),
        ("OD\n0,9\n0,1\n0,1\n0,9\n0,1\n0,9\n", ABOVE | {"cells": "A2:A7"}),
        ("21,5\n40,0\n41,0\n22,5\n42,0\n23,5\n", BELOW),
        # The column of results.
        (table("Pool,Volume,Ct N1", NUMBERS, "5", CT), BELOW),
        (table("Pool,Ct,Quantity", NUMBERS, CT, "0.5"), BELOW),
        (table("Pos,Name,Cp", WELLS, POOLS, CT), BELOW),
        (table("Pool,Result,Ct", NUMBERS, WORDS, "20"), {}),
        (table("Pool,Ct 1,Ct 2", NUMBERS, CT, CT), BELOW | {"columns": ["Pool", "Ct 1", "Ct 2"]}),
        (table("Pool,Ct FAM,Date", NUMBERS, CT, "01.03.2024"), BELOW),
        (table("Pool,Ct FAM,Tm", NUMBERS, CT, "81.5"), BELOW),
        (table("Pool,Cq Mean,Quantity", NUMBERS, CT, "12.5"), BELOW),
        (table("Pool,Ct Mean,Dilution", NUMBERS, CT, ["5", "10"] * 3), BELOW),
        (table("Pool,OD 450 nm corrected,Cutoff", NUMBERS, OD, "0.5"), ABOVE),
        (table("Pool,OD,Abs", NUMBERS, OD, "0.7"), ABOVE),
        (table("Pool,Ct,Result", NUMBERS, CT, WORDS), BELOW),
        (table("Pool,Ct,IC", NUMBERS, CT, changed(["25"] * 6, at0="Undetermined")), BELOW),
        (table("Pool,Status,Retest", NUMBERS, WORDS, ["no", "yes"] * 3), {}),
        (table("Pool,Ct (threshold 0.2)", NUMBERS, CT), BELOW),
        (table("Pool,Ct (threshold 0.2),By", NUMBERS, CT, "AB"), BELOW),
        (table("Pool,Signal score", NUMBERS, OD), ABOVE),
        (table("OD 450 std plate", OD), ABOVE),
        ("Name,Value\nOperator,AB\nCycles,40\n\n" + table("Pool,N1", NUMBERS, CT), BELOW),
        ("Name,Value\nCycles,40\n" + table("a,b", NUMBERS, CT), BELOW | {"columns": ["1", "2"]}),
        ("5 0 1 4 2 3", {"above": 2}),
        (table("Pool,RLU", NUMBERS, ["35", "30", "31", "34", "32", "33"]), {"above": 32}),
        (
            table("Plate 3 run 2", NUMBERS, CT, "x", "5", separator=" "),
            BELOW | {"columns": ["1", "2"]},
        ),
        (table("Pool,Volume,Date,2", NUMBERS, "5", "x", CT), BELOW | {"columns": ["1", "2"]}),
        ("Pool results\n90 11 12\n10 91 92\n", {"above": 50, "cells": "A2:C3"}),
        # Decimal commas.
        (table("Pool,OD,By", POOLS, [r.replace(".", ",") for r in OD], "AB", separator=" "), ABOVE),
        ("Gain 5\n\n<> 1 2 3\nA 0,9 0,1 0,1\nB 0,1 0,9 0,9\n", ABOVE | {"cells": "B4:D5"}),
        (
            'Test Ct\n"a a" 9\nb 0\nc 0\n"d d" 16,3\ne 0\nf 9',
            BELOW | {"test_labels": ["a a", "b", "c", "d d", "e", "f"]},
        ),
        (
            table("RLU,Sample", ["90", "10", "11", "91", "12", "92"], NUMBERS),
            {"above": 50, "cells": "A2:A7"},
        ),
        (TWO_TARGETS, BELOW | {"ignore": "rnase*"}),
        (TWO_TARGETS, BELOW | {"replicates": "all"}),
        ("5 0 1 4 2 3", {"above": 2, "layout": "vector"}),
        # Blanks, and readings out of range.
        (
            table("Pool,Ct", NUMBERS, changed(CT, at1="#N/A", at2="-")),
            BELOW | {"blank": "negative"},
        ),
        ("OVRFLW 0.1 <0.01 Overflow 0.2 >4.0", ABOVE),
        ("<15 >40 >35 30 0 20", BELOW),
        # Names beat positions.
        (PLATE, BY_WELL),
        (",A,B\n1,0.9,0.9\n2,0.1,0.1\n3,0.1,0.9\n", BY_WELL),
        (PLATE.replace(",", " "), BY_WELL),
        (PLATE.lower(), BY_WELL | {"test_labels": [f"Well {w[0]}0{w[1]}" for w in WELLS]}),
        ("Run 4\n<>,1,2,3,4\nA,0.9,0.1,0.1,\nB,0.9,0.1,0.9,\nEnd,10:26\n", BY_WELL),
        ("<>,1,2,3,4\nA,0.9,0.1,0.1,2\nB,0.9,0.1,0.9,2\n", BY_WELL | {"cells": "B2:D3"}),
        ("<>,1,2,3,4\nA,0.9,0.1,0.1,2\nB,0.9,0.1,0.9,2\n", BY_WELL | {"ignore": ["?4"]}),
        (PLATE.replace("0.1", "2") + PLATE, BY_WELL | {"cells": "B5:D6"}),
        (table("x,y", POOLS[::-1], WORDS[::-1]), {"cells": "B2:B7", "test_labels": POOLS}),
        (table("Ct,Pool", CT[::-1], POOLS[::-1]), BELOW | {"cells": "A2:A7"}),
        ("1,0,1,0,0,1\nP6,P5,P4,P3,P2,P1\n", {"cells": "A1:F1"}),
        (
            table("Well,Ct", WELLS, [CT[j] for j in (0, 2, 4, 1, 3, 5)]),
            BELOW | {"cells": "B2:B7", "order": "columns"},
        ),
        ("B3,B2,B1,A3,A2,A1\n1,0,1,0,0,1\n", {"cells": "A2:F2", "test_labels": WELLS}),
        (table("Pool,Well,Call", NUMBERS, WELLS, WORDS), {"test_labels": WELLS}),
        (table("Name,Pool,Call", POOLS[::-1], NUMBERS, WORDS), {}),
        ("Run,1\nBy,AB\n\nPositives\nP0,P3\nP5\n", {}),
        ("POOL_01 pool4 P6", {"test_labels": POOLS}),
        ("P1 P4 P6", {"test_labels": [f"Test {j}" for j in range(6)], "one_based": True}),
        ("a01 b01 b03", {"test_labels": WELLS}),
        (table("Well,Ct", ["A1", "B1", "A2", "B2", "A3", "B3"], CT), BELOW | {"order": "columns"}),
        ("1,0,0\n1,0,1\n", {"order": "rows"}),
        ("1 1 0 0 0 1", {"order": "columns", "test_labels": WELLS}),
        ("1,0,0\n1,0,1\n", {"order": "columns", "cells": "A1:C2", "test_labels": WELLS}),
        (table("Pool,Ct,Qty,Notes", NUMBERS, CT, "5", ["redo", *[""] * 5], separator=" "), BELOW),
        ("21.5,No Ct,No Ct,34.2,No Ct,18.0", BELOW),
        (table("Sample Name,Ct", POOLS, CT, separator=" "), BELOW),
        # Lists as programs write them.
        ('"","x"\n"1",0\n"2",3\n"3",5\n', {}),
        (",pool\n2,0\n7,3\n9,5\n", {}),
        ("#\tPositive pool\n1\tPool 0\n2\tPool 3\n3\tPool 5\n", {}),
        ("1,0\n2,3\n3,5\n", {"columns": ["2"]}),
        ("# positives\n0 3\n5\n", {}),
        ("[0 3\n 5]", {}),
        ("3;0\n5\n", {}),
        ("Run|1\nBy|AB\n\nPositives\n0|3\n5\n", {}),
        ("[0; 3; 5]", {}),
        ("Wavelength,450,620\nPositives\n0\n3\n5\n", {}),
        ("Notes,NA,NA\n0,3,5\n", {}),
        ("0\n0\n3\n5\n", {}),
        ("0\nPool 1\nPool 4\nPool 6\n", {"test_labels": POOLS}),
        ("0\n3\n5\n", {"layout": "list"}),
        ("Run 7\n,0\n0,0\n1,3\n2,5\n", {}),
        ("0.000000000000000000e+00\n3.000000000000000000e+00\n5.000000000000000000e+00\n", {}),
        ("ans =\n\n   [0, 3, 5];\n", {}),
        ("positives = np.array([0, 3, 5], dtype=int64)", {}),
        ("(array([0, 3, 5]),)", {}),
        ("[np.int64(0), np.int64(3), np.int64(5)]", {}),
        ("[[0]\n [3]\n [5]]", {}),
        ("[[0], [3], [5]]", {}),
        ("[ True False False  True False  True]", {}),
        ("['Pool 1', 'Pool 4', 'Pool 6']", {"test_labels": POOLS}),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_exports_give_the_clean_outcome(outcome_in, content, options):
    read = outcome_in(content, **options)
    assert (read.positives, read.warnings) == ({0, 3, 5}, ())


CORRECTION = "Correction: pool 3 is positive"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (POOL_CT, BELOW),
        (POOL_CT + "\nEnd,signed\n", BELOW),
        (POOL_CT + "[Log]\n", BELOW),
        (PLATE, BY_WELL),
    ],
)
def test_the_note_quotes_the_last_line_of_a_footer(outcome_in, content, options):
    read = outcome_in(content + CORRECTION, **options)
    assert read.positives == {0, 3, 5}
    assert f"the last line is {CORRECTION!r}" in read.notes


@pytest.mark.parametrize(
    "content", ["0 3 5\n", "1\n0\n0\n1\n0\n1\n", "[0 3 5]\n", ",x\n1,3\n2,5\n"]
)
def test_a_footer_below_a_list_or_a_vector_is_refused(outcome_in, content):
    with pytest.raises(ks.InputError):
        outcome_in(content + CORRECTION)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (table("Pool,Ct N1,Ct N2", NUMBERS, CT, CT), BELOW, "'Ct N1', 'Ct N2' .* --columns"),
        (table("Pool,Ct,Ct IC", NUMBERS, CT, "25.0"), BELOW, "--columns"),
        (table("Pool,N1,Ct IC", NUMBERS, "Undetermined", "25.0"), BELOW, "--columns"),
        (table("Pool,N1,Status", NUMBERS, WORDS, "yes"), {}, "--columns"),
        (table("Pool,Result,Quantity", NUMBERS, WORDS, "0.5"), BELOW, "--columns"),
        (table("Pool,N1,Ct Threshold", NUMBERS, CT, "0.2"), BELOW, "--columns"),
        (table("Pool,N1,Ct", NUMBERS, CT, "25.0"), BELOW, "'N1', 'Ct' .* --columns"),
        (table("Pool,N1,Ct", NUMBERS, CT, changed(["25"] * 6, at1="0")), BELOW, "as a control"),
        (table("Pool,Result,Ct IC", NUMBERS, WORDS, "25.0"), BELOW, "'Result', 'Ct IC'"),
        (table("Pool,Value,Ct Mean", NUMBERS, "10", CT), BELOW, "'Value', 'Ct Mean'"),
        (table("Pool,Ct,Ct Mean", NUMBERS, CT, CT), BELOW, "'Ct', 'Ct Mean' .* --columns"),
        (table("Pool,Ct", POOLS[::-1], CT[::-1]), BELOW | {"columns": ["Ct"]}, "TEST,RESULT"),
        (
            table("Pool,Well,Call", NUMBERS[::-1], WELLS, WORDS),
            {"test_labels": WELLS},
            "'Pool' and 'Well' disagree .* --columns",
        ),
        (POOL_CT.replace("4,", "\nPlate two\nPool,Ct\n4,"), BELOW, "make them one"),
        (table("Pool,N1,Value", NUMBERS, CT, "0.2"), BELOW, "'N1', 'Value' .* --columns"),
        ("Pool\n101\n102\n103\n104\n105\n106\n", BELOW, "look like tests"),
        (table("No.,Pool", NUMBERS, NUMBERS), BELOW, "look like tests"),
        (table("No.,Pool", NUMBERS, NUMBERS), {}, "none has a result"),
        (POOL_CT + "\n" + table("Pool,Cq", NUMBERS, CT), BELOW, "lines 2, 10 .* --columns"),
        (POOL_CT + "\nRepeats\n1,Undetermined\n", BELOW, "'Repeats' names no test"),
        (POOL_CT + "Pool 2 again,20\n", BELOW, "line 8: .* --ignore"),
        (TWO_TARGETS, BELOW, "line 9 is positive and line 3 is negative.*--ignore"),
        (TWO_TARGETS, BELOW | {"replicates": "majority"}, "neither has a majority"),
        (
            table("Pool,Qty,Ct", NUMBERS, changed(CT, at0=""), CT, separator=" "),
            BELOW | {"blank": "negative"},
            "line 2 has 2 cells of 3, and spaces",
        ),
        (POOL_CT.replace("2,Undetermined\n", ""), BELOW | {"blank": "negative"}, "2 is missing"),
        ("x\n", ABOVE | {"cells": "B2:D3", "blank": "negative"}, "all empty"),
        (">0.2 0 0 1 0 1", ABOVE, "either side"),
        ("<40 0 0 20 0 20", BELOW, "either side"),
        (PLATE + "\n" + POOL_CT, BELOW, "plate below line 1, and also a table.*--layout table"),
        ("1 2 3\nA 0.9 0.1 0.1\nB 0.9 0.9\n", BY_WELL | {"blank": "negative"}, "line 3 .* spaces"),
        (PLATE + PLATE, BY_WELL, "plates below lines 1, 4: .* --cells"),
        (",1,2,3,4\nA,0.9,0.1,0.1,2\nB,0.9,0.1,0.9,\n", BY_WELL, "'A4' names no test.*--ignore"),
        (PLATE.replace("A,0.9", "A,"), BY_WELL, "well A1: the result is missing"),
        (table("Well,Ct", WELLS, CT) + "H12,20\n", BELOW | {"order": "rows"}, "7 wells.*--ignore"),
        ("0,1\n1,0\n2,0\n", {"test_labels": ["a"]}, "test 3 is missing"),
        ("A1 B1 B3", {"order": "rows"}, "'A1' names no test"),
        ("1,0\n2,3\n3,5\n", {}, "may not all be tests.*--columns.*--layout list"),
        ("No.,Pool\n1,\n2,3\n3,5\n", {}, "line 2, column 2: '' names no test"),
        ("No.,Pool\n1,\n2,\n", {}, "line 2, column 2: '' names no test"),
        ("No.,Pool\n1,about 0\n2,3\n", {}, "'about 0' names no test"),
        ("1. 3\n2. 5\n", {}, "--columns"),
        ("0\n1\n4\n6\n", {"one_based": True}, "out of range.* header that pandas writes"),
        ("0\n1\n0\n0\n1\n0\n1\n", {}, "7 results.* header that pandas writes"),
        ("# Positive tests counted from 0\nnone yet!\n", {}, "line 2"),
        (",Negative pools\n0,2\n1,4\n", {}, "speaks of negatives"),
        ("Negative pools: [1 2 4]", {}, "speaks of negatives"),
        ("[[0 3]\n [1 5]]", {}, "one dimension"),
        ("[0 3 ... 5]", {}, "'...' names no test"),
        (",1,2,3\nA,P1,P2,P3\nB,P4,P5,P6\n\n" + PLATE, BY_WELL, "lines 1, 5: .* --cells"),
        ("{0, 3, 5}", {}, "names no test"),
        ("c(0, 3, 5)", {}, "names no test"),
        ("[1] 0 3\n[3] 5\n", {}, "names no test"),
        ("[0 3 5", {}, "names no test"),
        ("[[0], [3]", {}, "do not pair up"),
        ('{"positives": [0, 3}', {}, "not valid JSON"),
        (POOL_CT, {"order": "diagonals"}, "--order is one of rows, columns"),
        (POOL_CT, {"columns": ["Ct", "Ct"]}, "twice"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_doubtful_exports_name_the_flag(outcome_in, content, options, cause):
    with pytest.raises(ks.InputError, match=cause):
        outcome_in(content, **options)


@pytest.mark.parametrize(
    ("content", "options", "positives", "warning"),
    [
        ("Monday,Tuesday\n3,2\n5,4\n", {}, {2, 3, 4, 5}, "may not all be tests.*--columns"),
        ("0\n3\n5\n", {}, {0, 3, 5}, "header that pandas writes.*--layout list"),
        ("0,1,2\n3,5\n", {}, {0, 1, 2, 3, 5}, "header that pandas writes"),
        ("Test\n90\n10\n11\n91\n12\n92\n", {"above": 50}, {0, 3, 5}, "may be tests"),
        (
            table("Pool,Well Position,Result,Omit", NUMBERS, WELLS, WORDS, "no", separator=" "),
            {},
            set(),
            "fewer cells than line 1",
        ),
        ("1 5\n2 3\n", {}, {1, 2, 3, 5}, "may only number the rows"),
        (table(",y", NUMBERS[::-1], WORDS), {"cells": "B2:B7"}, {0, 3, 5}, "another order"),
        (
            table("Pool,Ct,Qty", NUMBERS, changed(CT, at1=""), "2.5", separator=" "),
            BELOW,
            {0, 1, 3, 5},
            "Line 3 has fewer cells",
        ),
        ("0.9,0.1,0.1\n0.9,0.1,0.9", BY_WELL | {"cells": "A1:C2"}, {0, 1, 5}, "--order rows"),
        (PLATE.replace("1,2,3", "4,5,6"), BY_WELL | {"cells": "B2:D3"}, {0, 1, 5}, "A4 to B6"),
        ("1 0 0 1 0 1", {"test_labels": ["A1", "A10", "A11", "A2", "A3", "A4"]}, {0, 3, 5}, "A10"),
        (
            table("Well,Ct", changed(WELLS, at1="A4"), CT),
            BELOW | {"order": "rows"},
            {0, 3, 5},
            "gaps",
        ),
        (
            table("Pool,Ct", POOLS, CT),
            BELOW | {"test_labels": [f"Pool {j}" for j in range(6)]},
            {0, 3, 5},
            "'Pool 1' is read by its position, as .* 'Pool 0'",
        ),
        (
            table("x,y", changed(POOLS, at2="Pol 3"), WORDS),
            {"cells": "B2:B7", "test_labels": POOLS},
            {0, 3, 5},
            "only 5 of the 6",
        ),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_position_that_is_in_doubt_warns(outcome_in, content, options, positives, warning):
    read = outcome_in(content, **options)
    assert read.positives == positives
    assert re.search(warning, read.warnings[0])


def test_a_list_may_wrap_so_that_its_lines_start_with_consecutive_tests(outcome_in):
    for content, positives in [
        ("2 5 13\n3 6 14", {2, 3, 5, 6, 13, 14}),
        ("2 5\n3 9", {2, 3, 5, 9}),
    ]:
        read = outcome_in(content, 15)
        assert (read.positives, read.warnings) == (positives, ())


def test_an_order_that_is_not_used_is_noted(outcome_in):
    assert outcome_in(PLATE, order="rows", **BY_WELL).notes == ("--order has no effect here",)
    assert outcome_in(PLATE, order="rows", **ABOVE).notes == ()


def test_a_list_that_says_how_it_counts_is_not_doubted(outcome_in):
    read = outcome_in("# Positive tests counted from 0\n0 3 5", test_labels=POOLS[::-1])
    assert (read, read.warnings) == (ks.OutcomeFile(frozenset({0, 3, 5})), ())


@given(st.lists(st.lists(st.booleans(), min_size=1, max_size=4), min_size=3, max_size=6), st.data())
def test_replicates_are_combined_as_asked(outcome_in, results, data):
    rows = [f"{test},{int(said)}\n" for test, each in enumerate(results) for said in each]
    content = "Pool,Result\n" + "".join(data.draw(st.permutations(rows)))
    shares = [sum(each) / len(each) for each in results]
    for rule, least, doubtful in [
        ("any", 0.01, False),
        ("all", 1, False),
        ("majority", 0.51, 0.5 in shares),
        (None, 1, not set(shares) <= {0, 1}),
    ]:
        if doubtful:
            with pytest.raises(ks.InputError, match="--replicates"):
                outcome_in(content, len(results), replicates=rule)
        else:
            expected = {test for test, share in enumerate(shares) if share >= least}
            assert outcome_in(content, len(results), replicates=rule).positives == expected


@settings(max_examples=300)
@given(
    st.integers(2, 4),
    st.integers(2, 11),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from(["", "Run 7, plate 2\n", "* Gain = 5\n" * 70, "Gain,5\nShake;yes\n" * 40]),
    st.sampled_from(["", "\nEnd of run\n", "[Melt]\nWell,Temperature\nA1,60\n"]),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.data(),
)
def test_wells_are_matched_by_name_however_they_are_saved(
    outcome_in, height, width, separator, above, below, case, encoding, data
):
    letters, numbers = "ABCD"[:height], range(1, width + 1)
    labels = data.draw(st.permutations([f"{r}{c}" for r in letters for c in numbers]))
    positives = data.draw(subsets_of(len(labels)))
    ct = {well: "28.5" if test in positives else "" for test, well in enumerate(labels)}
    plate = [["", *map(str, numbers)], *([r, *(ct[f"{r}{c}"] for c in numbers)] for r in letters)]
    listed = [["Well", "Qty", "Cq"], *([f"{w[0]}{w[1:]:0>2}", "", ct[w]] for w in sorted(ct))]
    top = above.count("\n") + 2
    block = f"B{top}:{chr(ord('A') + width)}{top + height - 1}"
    options = {"test_labels": labels, "below": 35, "blank": "negative"}
    for rows, cells in [(plate, None), (plate, block), (listed, None)]:
        text = case(above + "".join(separator.join(row) + "\n" for row in rows) + below)
        read = outcome_in(text.encode(encoding), len(labels), cells=cells, **options)
        assert read.positives == positives
        assert len(read.warnings) == (not positives)
        assert any("Every result is blank" in w for w in read.warnings) == (not positives)


@settings(max_examples=600)
@given(
    st.sampled_from([QPCR, TWO_TARGETS, POOL_CT, PLATE, ",0\n0,3\n1,5\n", "x = [[0]\n [3]]"]),
    st.lists(
        st.tuples(st.integers(0, 999), st.integers(0, 9), st.text(',\t\n "[]A1.<-', max_size=2))
    ),
    st.fixed_dictionaries(
        {},
        optional={
            "below": st.just(35),
            "test_labels": st.sampled_from([POOLS, WELLS]),
            "cells": st.sampled_from(["B2:D3", "B2:B7", "A2:F2"]),
            "columns": st.sampled_from([["2"], ["1", "2"], ["Well", "Cq"]]),
            "order": st.just("rows"),
            "blank": st.just("negative"),
            "ignore": st.sampled_from(["*", "A?", "["]),
        },
    ),
)
def test_a_damaged_export_gives_an_outcome_or_our_own_error(outcome_in, text, edits, options):
    for start, length, inserted in edits:
        start %= len(text) + 1
        text = text[:start] + inserted + text[start + length :]
    with suppress(ks.InputError):
        assert outcome_in(text, **options).positives <= set(range(6))


def test_an_empty_status_does_not_hide_the_readings(outcome_in):
    export = table("Pool,Cp,Status", NUMBERS, ["21.5", "", "", "34.2", "", "18.0"], "")
    with pytest.raises(ks.InputError, match="--below"):
        outcome_in(export, blank="negative")
    assert outcome_in(export, blank="negative", **BELOW).positives == {0, 3, 5}


def test_the_advice_tries_both_countings_where_neither_was_given(saved):
    rows = ks.KautzSingleton(5, 2, 3).matrix().astype(int).tolist()
    lines = [["Sample/Pool", *(f"S{j}" for j in range(1, 26))]]
    lines += [[f"P{number}", *map(str, row)] for number, row in enumerate(rows, 1)]
    matrix = saved("\n".join(map(",".join, lines)))
    said = ref("decode", matrix, "-", "--transpose", "--zero-based", stdin="4 9 14").stderr
    assert "--no-transpose would leave none" in said
    assert "--no-transpose --zero-based" in ref("decode", matrix, "-", stdin="4 9 14").stderr
