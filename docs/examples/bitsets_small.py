"""The decoder of bitsets.py, declaring less, so that the oracle's runs in the demo are short."""

import bitsets

bitsets.CAPABILITIES |= {
    "decoders": ["cover"],
    "max_order": 64,
    "max_items": str(2**36),
    "max_scan_items": "5000",
}
bitsets.main()
