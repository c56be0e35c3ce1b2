"""One module for each command of `ks-check`. Each offers `command`, and defers its slow imports."""
