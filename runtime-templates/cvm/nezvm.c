/* The parsing machine that nezvm.h declares. It has three parts: the loader, which
   decodes and verifies a file; the machine, which trusts what was verified; and
   the calls that parse. */
#include "nezvm.h"

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* NEZVM_PORTABLE leaves out all that is not ISO C. */
#if defined __GNUC__ && !defined NEZVM_PORTABLE
#define EXTENSIONS 1
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define RARE __attribute__((cold, noinline))
#define APART __attribute__((noinline))
#define INLINE inline __attribute__((always_inline))
#define PRINTF(string, first) __attribute__((format(printf, string, first)))
#else
#define EXTENSIONS 0
#define UNLIKELY(condition) (condition)
#define RARE
#define APART
#define INLINE inline
#define PRINTF(string, first)
#endif

#if EXTENSIONS && defined __SSE2__
#define VECTORS 1
#include <emmintrin.h>
#else
#define VECTORS 0
#endif

// {{include "program.c"}}

// {{include "sha256.c"}}

// {{include "decode.c"}}

// {{include "verify.c"}}

// {{include "load.c"}}

// {{include "../c/utf8.c"}}

// {{include "machine.c"}}

// {{include "index.c"}}

// {{include "edits.c"}}

// {{include "symbols.c"}}

// {{include "../c/error.c"}}

// {{include "explain.c"}}

// {{include "memo.c"}}

// {{include "run.c"}}

// {{include "parse.c"}}
