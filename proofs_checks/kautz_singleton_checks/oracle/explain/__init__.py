"""Saying what a run found.

shrinker   asks again about a failure, in the smaller forms that `shrink` proposes
diagnosis  names the convention behind a failure, and `conversion` the lines that mend it
coverage   which pairs of classes a run reached, and what it left out
report     what is written out, with a command from `replays` for each failure
"""
