"""`python -m kautz_singleton_checks` is `ks-check`."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="ks-check")
