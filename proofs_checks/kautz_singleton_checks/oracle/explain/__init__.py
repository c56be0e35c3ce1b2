"""Saying what a run found.

shrinker   asks again about a failure, in the smaller forms that `shrink` proposes
diagnosis  names the convention behind a failure
largest    how far a run went, and so what it left out
report     what is written out
"""
