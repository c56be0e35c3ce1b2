"""The public designs and functions. Each checks its arguments and limits, and then calls `spec/`
or, where that would be slow, `fast/`. `specified` gives each design as `spec/` defines it.
"""
