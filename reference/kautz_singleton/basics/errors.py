"""The errors that bad input raises, and how their messages show a value."""


class InputError(ValueError):
    """An argument or a file is wrong. The message names the cause."""


class LimitError(InputError):
    """A request is well formed, but past a stated limit."""


def missing_extra(feature: str, extra: str) -> InputError:
    """Return the error for a feature whose optional dependency is not installed."""
    return InputError(
        f'{feature} needs the "{extra}" extra: run pip install ".[{extra}]" '
        "in a clone of kautz-singleton"
    )


def shown(value: object) -> str:
    """Return a value as text that is short enough for a message."""
    if isinstance(value, int) and value.bit_length() > 128:
        power = f"{'-' if value < 0 else ''}2^{value.bit_length() - 1}"
        return f"about {power}" if value.bit_count() > 1 else power
    try:
        text = repr(value)
    except ValueError:
        return "a value with thousands of digits"
    return text if len(text) <= 60 else text[:57] + "..."
