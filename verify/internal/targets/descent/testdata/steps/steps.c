#include <stdio.h>
#include <stdlib.h>

static long long steps, stepLimit;

static void step(void) {
    if (++steps > stepLimit) {
        printf("%lld", steps);
        exit(0);
    }
}

#include "g.c"

int main(int argc, char **argv) {
    static char input[1 << 22];
    size_t length = fread(input, 1, sizeof input, stdin);
    if (argc != 2 || !feof(stdin)) return 2;
    stepLimit = atoll(argv[1]);
    main_result result;
    if (main_parse(input, length, NULL, &result) != MAIN_MATCHED) {
        puts(result.error.message);
        return 1;
    }
    main_free(&result);
    printf("%lld", steps);
    return 0;
}
