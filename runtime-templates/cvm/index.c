static const uint64_t golden = 0x9e3779b97f4a7c15;

static uint32_t hashPair(uint64_t a, uint64_t b) { return (uint32_t)((a * golden + b) * golden >> 32); }

/* The machine's address varies the hash, so that no input is slow every time. */
static uint32_t hashText(const Machine *m, uint32_t salt, const void *text, size_t length) {
    uint64_t hash = ((uintptr_t)m ^ salt) * golden;
    for (size_t i = 0; i < length; i++) hash = ((hash ^ hash >> 29) + ((const unsigned char *)text)[i]) * golden;
    return (uint32_t)(hash >> 32);
}

/* Returns the latest item with the hash that is older than the given one, or than
   none if that is 0. Without such an item it returns 0. */
static uint32_t findInIndex(const Index *x, uint32_t hash, uint32_t after) {
    if (x->count == 0) return 0;
    uint32_t item = after ? x->slots[after].chain : x->slots[hash & (x->room - 1)].bucket;
    while (item != 0 && x->slots[item].hash != hash) item = x->slots[item].chain;
    return item;
}

static void chainItem(Index *x, size_t item) {
    uint32_t *bucket = &x->slots[x->slots[item].hash & (x->room - 1)].bucket;
    x->slots[item].chain = *bucket;
    *bucket = (uint32_t)item;
}

/* Returns the number of the new item. */
static uint32_t addToIndex(Machine *m, Index *x, uint32_t hash) {
    if (x->count + 1 >= x->room) {
        x->slots = doubled(m, x->slots, &x->room, sizeof *x->slots);
        for (size_t i = 0; i < x->room; i++) x->slots[i].bucket = 0;
        for (size_t item = 1; item <= x->count; item++) chainItem(x, item);
    }
    x->slots[++x->count].hash = hash;
    chainItem(x, x->count);
    return (uint32_t)x->count;
}
