/* The yardstick for the benchmark: a bit-parallel cover decoder for prime q, on one thread.
 *
 * masks[l][s] has bit m_0 set if s + m_0 is positive in layer l. For each choice of the higher
 * digits, AND one mask from each layer, and stop once nothing is left. The points are 0, ..., n - 1.
 * Q and LAYERS are given when it is compiled, so that the compiler can unroll and avoid dividing.
 */
#include <stdint.h>
#include <string.h>

enum { WORDS = (Q + 63) / 64 };
static uint64_t masks[LAYERS][2 * Q][WORDS]; /* Twice over, which spares reducing a sum. */

int64_t cover(int64_t items, const uint8_t *positive, int64_t *found) {
    memset(masks, 0, sizeof masks);
    for (int l = 0; l < LAYERS; l++)
        for (int s = 0; s < 2 * Q; s++)
            for (int m0 = 0; m0 < Q; m0++)
                masks[l][s][m0 / 64] |= (uint64_t)positive[l * Q + (s + m0) % Q] << m0 % 64;

    int64_t count = 0;
    for (int64_t high = 0; high * Q * Q < items; high++) {
        uint32_t above[LAYERS]; /* The terms of degree 2 and more, at each point. */
        for (uint32_t x = 0; x < LAYERS; x++) {
            uint32_t sum = 0, power = x * x % Q;
            for (int64_t rest = high; rest; rest /= Q, power = power * x % Q)
                sum = (sum + rest % Q * power) % Q;
            above[x] = sum;
        }
        for (uint32_t m1 = 0; m1 < Q; m1++) {
            uint64_t alive[WORDS], any = 1;
            memset(alive, 0xff, sizeof alive);
            for (uint32_t x = 0; x < LAYERS && any; x++) {
                const uint64_t *mask = masks[x][above[x] + m1 * x % Q];
                any = 0;
                for (int w = 0; w < WORDS; w++) any |= alive[w] &= mask[w];
            }
            for (int m0 = 0; any && m0 < Q; m0++) {
                int64_t item = (high * Q + m1) * Q + m0;
                if (alive[m0 / 64] >> m0 % 64 & 1 && item < items) found[count++] = item;
            }
        }
    }
    return count;
}
