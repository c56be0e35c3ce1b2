"""`python -m kautz_singleton` is `ks-ref`."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="ks-ref")
