// The only C++ in the project: Debian ships PCG as C++ headers alone.
#include "base/random.h"

#include <cstring>
#include <pcg_random.hpp>
#include <type_traits>

static_assert(sizeof(pcg32) == sizeof(Random) && std::is_trivially_copyable<pcg32>::value,
              "C code carries the generator around as plain bytes");

namespace {
template <typename Draw> uint32_t advance(Random *random, Draw draw) {
    pcg32 generator(0, 0);
    std::memcpy(static_cast<void *>(&generator), random, sizeof generator);
    const uint32_t result = draw(generator);
    std::memcpy(random, &generator, sizeof generator);
    return result;
}
} // namespace

Random random_stream(uint64_t seed, uint64_t identity) {
    const pcg32 generator(seed, identity);
    Random random;
    std::memcpy(&random, &generator, sizeof generator);
    return random;
}

uint32_t random_next(Random *random) {
    return advance(random, [](pcg32 &generator) { return generator(); });
}

uint32_t random_below(Random *random, uint32_t bound) {
    return advance(random, [bound](pcg32 &generator) { return generator(bound); });
}

double random_unit(Random *random) {
    return random_next(random) / 4294967296.0;
}
