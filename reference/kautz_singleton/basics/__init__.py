"""What every folder below needs, and none of it about group testing.

errors      the two errors that bad input raises
arguments   checks on numbers and collections
limits      refusing what is past a fixed limit, or would not fit in memory
progress    bars, which appear only when a command runs on a terminal
printing    fractions and lists as text
reading     opening a file, and decoding its text
writing     writing a file whole, or not at all
"""
