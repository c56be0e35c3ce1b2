"""One module for each command of `ks-ref`. Each offers `command`, and defers its slow imports."""
