// {{if needs "strideSpaces" "strideRange" "strideText"}}
/* A stride moves over bytes of some kind, sixteen at a time, and may leave the last few to
   its caller's loop. Without vector instructions it leaves them all. */
#if defined __GNUC__ && !defined NEZ_NO_SIMD && (defined __SSE2__ || (defined __aarch64__ && defined __AARCH64EL__ && defined __ARM_NEON))
typedef signed char Block __attribute__((vector_size(16))); /* bytes outside ASCII are negative */

/* Returns a mask with laneBits bits for each lane of a comparison's result. */
#ifdef __SSE2__
#include <emmintrin.h>
enum { laneBits = 1 };
static inline uint64_t laneMask(Block lanes) { return (unsigned)_mm_movemask_epi8((__m128i)lanes); }
#else
#include <arm_neon.h>
enum { laneBits = 4 };
static inline uint64_t laneMask(Block lanes) { return vget_lane_u64((uint64x1_t)vshrn_n_u16((uint16x8_t)lanes, 4), 0); }
#endif

/* Moves pos up to the first byte for which stops, a comparison of block, holds. */
#define STRIDE(stops) \
    for (Block block; p->end - pos >= sizeof block; pos += sizeof block) { \
        memcpy(&block, p->in + pos, sizeof block); \
        uint64_t mask = laneMask((Block)(stops)); \
        if (mask) return pos + (unsigned)__builtin_ctzll(mask) / laneBits; \
    }
#else
#define STRIDE(stops) (void)p;
#endif
// {{end}}

// {{if needs "strideSpaces"}}
static inline size_t strideSpaces(const Parser *p, size_t pos) {
    if (pos == p->end || p->in[pos] != ' ') return pos;
    STRIDE(block != ' ')
    return pos;
}
// {{end}}

// {{if needs "strideRange"}}
/* Takes the bytes in a range of ASCII. */
static inline size_t strideRange(const Parser *p, size_t pos, signed char lo, signed char hi) {
    (void)lo, (void)hi;
    STRIDE((block < lo) | (block > hi))
    return pos;
}
// {{end}}

// {{if needs "strideText"}}
/* Takes ASCII from lo on, but for a and b. */
static inline size_t strideText(const Parser *p, size_t pos, signed char lo, signed char a, signed char b) {
    (void)lo, (void)a, (void)b;
    STRIDE((block < lo) | (block == a) | (block == b))
    return pos;
}
// {{end}}

// {{if needs "strideChars"}}
/* Moves over well-formed characters outside ASCII. */
static size_t strideChars(const Parser *p, size_t pos) {
    for (size_t after; (after = skipAnyChar(p, pos)) != fail;) pos = after;
    return pos;
}
// {{end}}
