/* Kautz-Singleton over a prime field below 2^32. ctypes_adapter.py puts it behind the protocol. */
#include <stdint.h>

static uint64_t symbol(uint64_t q, uint64_t k, uint64_t x, uint64_t item) {
    uint64_t value = 0, power = 1;
    for (; k > 0 && item > 0; k--, item /= q) {
        value = (value + item % q * power) % q;
        power = power * x % q;
    }
    return value;
}

/* Writes the item's n tests. */
void ks_column(uint64_t q, uint64_t k, uint64_t n, const uint64_t *points, uint64_t item,
               uint64_t *tests) {
    for (uint64_t layer = 0; layer < n; layer++)
        tests[layer] = layer * q + symbol(q, k, points[layer], item);
}

/* Writes the covered items, and returns how many there are. `positive` has a byte for each test. */
uint64_t ks_cover(uint64_t q, uint64_t k, uint64_t n, const uint64_t *points, uint64_t items,
                  const uint8_t *positive, uint64_t *covered) {
    uint64_t count = 0;
    for (uint64_t item = 0; item < items; item++) {
        uint64_t layer = 0;
        while (layer < n && positive[layer * q + symbol(q, k, points[layer], item)]) layer++;
        if (layer == n) covered[count++] = item;
    }
    return count;
}
