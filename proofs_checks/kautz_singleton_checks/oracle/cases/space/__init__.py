"""The space of all requests, described once, for both drawing cases and measuring coverage.

axes      what fast code branches on, cut into classes; the classes of any case
kinds     how a design of each kind is built from drawn numbers
least     the least request that has some classes
feasible  which classes can go together, within a declaration
sketches  drawing the numbers of a request; `inputs` draws the rest, and `twins` varies it
draws     the families that reach every pair and triple
"""
