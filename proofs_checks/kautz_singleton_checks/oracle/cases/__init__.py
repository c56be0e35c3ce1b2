"""What to ask.

case, answers   a request, and what the reference says to it
scope           what an implementation has declared that it may be asked
suite, families which requests are made
space           the axes of a request, and the families that are drawn from all of them
"""
