// Random streams (PCG32). A stream is named by the seed and the identity of a work item, so that no result
// depends on which thread does the work, or when.
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Random {
    uint64_t state[2];
} Random;

Random random_stream(uint64_t seed, uint64_t identity);
uint32_t random_next(Random *random);
uint32_t random_below(Random *random, uint32_t bound); // uniform; the bound must be positive
double random_unit(Random *random);                    // uniform in [0, 1)

#ifdef __cplusplus
}
#endif
