/* SHA-256, as in FIPS 180-4. */

enum { sumSize = 32, shaBlockSize = 64 };

typedef struct Sha256 {
    uint32_t state[8];
    unsigned char block[shaBlockSize];
    uint64_t length;
} Sha256;

static inline uint32_t rotate(uint32_t x, int n) { return x >> n | x << (32 - n); }

static void shaCompress(Sha256 *s) {
    static const uint32_t k[64] = {
        0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
        0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
        0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
        0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
        0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
        0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
        0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
        0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
    };
    uint32_t w[64];
    for (size_t i = 0; i < 16; i++) {
        const unsigned char *at = &s->block[4 * i];
        w[i] = (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
    }
    for (size_t i = 16; i < 64; i++) {
        uint32_t x = w[i - 15], y = w[i - 2];
        w[i] = w[i - 16] + (rotate(x, 7) ^ rotate(x, 18) ^ x >> 3) + w[i - 7] + (rotate(y, 17) ^ rotate(y, 19) ^ y >> 10);
    }
    uint32_t *v = s->state, a = v[0], b = v[1], c = v[2], d = v[3], e = v[4], f = v[5], g = v[6], h = v[7];
    for (size_t i = 0; i < 64; i++) {
        uint32_t t1 = h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) + k[i] + w[i];
        uint32_t t2 = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
        h = g, g = f, f = e, e = d + t1, d = c, c = b, b = a, a = t1 + t2;
    }
    v[0] += a, v[1] += b, v[2] += c, v[3] += d, v[4] += e, v[5] += f, v[6] += g, v[7] += h;
}

static Sha256 shaStart(void) {
    return (Sha256){.state = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19}};
}

static void shaAdd(Sha256 *s, const unsigned char *bytes, size_t length) {
    while (length > 0) {
        size_t used = (size_t)(s->length % shaBlockSize), n = length < shaBlockSize - used ? length : shaBlockSize - used;
        memcpy(s->block + used, bytes, n);
        s->length += n, bytes += n, length -= n;
        if (used + n == shaBlockSize) shaCompress(s);
    }
}

static void shaFinish(Sha256 *s, unsigned char sum[sumSize]) {
    unsigned char padding[shaBlockSize + 8] = {0x80};
    size_t n = shaBlockSize - (size_t)((s->length + 8) % shaBlockSize);
    for (size_t i = 0; i < 8; i++) padding[n + i] = (unsigned char)(s->length * 8 >> (56 - 8 * i));
    shaAdd(s, padding, n + 8);
    for (size_t i = 0; i < sumSize; i++) sum[i] = (unsigned char)(s->state[i / 4] >> (24 - 8 * (i % 4)));
}
