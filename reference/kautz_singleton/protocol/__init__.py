"""Everything that is JSON. The schemas are in `schemas/`, and docs/protocol.md explains them.

json_values    strict parsing, and checks on what is parsed
design_json    a design, the same on disk and on the wire
design_files   a design with a format number, and perhaps a threshold
requests       a request for a column, a measurement or a decoding
capabilities   what an implementation says that it can do
server         any Python object, speaking the protocol; `reference` is our own
"""
