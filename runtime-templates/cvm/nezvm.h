/* A parsing machine for Nez grammars. It loads bytecode at run time, from a
   .nzb file that "neztrans translate -t cvm" writes. Build it with

       cc -std=c11 -O2 -c nezvm.c

   A loaded grammar never changes, so many threads may parse with it at once. */
#ifndef NEZVM_INCLUDED
#define NEZVM_INCLUDED

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The library runs the files of this instruction set, and no others. */
#define NEZVM_INSTRUCTION_SET /*{{.InstructionSet}}*/

/* How a call ended. */
typedef enum nezvm_status {
    NEZVM_MATCHED,
    NEZVM_SYNTAX,        /* the input does not match */
    NEZVM_LIMIT,         /* a limit stopped the parse, and the input may be valid */
    NEZVM_NO_MEMORY,
    NEZVM_UNSUPPORTED,   /* the file lacks that start rule, or builds no trees */
    NEZVM_BAD_FILE,      /* it is unreadable, damaged or not bytecode */
    NEZVM_OTHER_VERSION  /* it is from a release of neztrans with other instructions */
} nezvm_status;

typedef struct nezvm_grammar nezvm_grammar;

typedef struct nezvm_load_error {
    nezvm_status status;
    char message[1024]; /* starts with the file's name */
} nezvm_load_error;

/* Verifies and loads the bytes of a .nzb file, which are not needed afterwards.
   If it cannot, it returns null and fills in the error, unless that is null. */
nezvm_grammar *nezvm_load(const char *name, const void *bytes, size_t length, nezvm_load_error *error);

/* Is nezvm_load for a file on disk. */
nezvm_grammar *nezvm_load_file(const char *path, nezvm_load_error *error);

/* Frees a grammar, which may be null. Its trees must not be used afterwards. */
void nezvm_unload(nezvm_grammar *grammar);

/* Returns the name of a start rule, counting from 0, or null after the last. */
const char *nezvm_start_name(const nezvm_grammar *grammar, size_t index);

/* Is false for a file that was made with --no-tree. */
bool nezvm_builds_trees(const nezvm_grammar *grammar);

#define NEZVM_DEFAULT_MAX_DEPTH 10000000
#define NEZVM_DEFAULT_MAX_MEMORY (SIZE_MAX / 2 < UINT32_MAX ? SIZE_MAX / 2 : UINT32_MAX)

/* All zero, or a null pointer, matches the whole input against the first start rule. */
typedef struct nezvm_options {
    const char *start;  /* the name of a start rule */
    bool prefix;        /* accept a match that leaves input over */
    size_t max_depth;   /* in stack frames, of which a level of nesting takes a few */
    size_t max_memory;  /* in bytes, the tree included */
    uint64_t max_steps; /* see nezvm_result; by default there is no limit */
} nezvm_options;

typedef struct nezvm_error {
    size_t offset;       /* in bytes, from 0: the farthest place where the grammar failed */
    size_t line, column; /* from 1; columns count characters */
    const char *message; /* UTF-8, such as "unexpected 'x'; expected ']' or ','" */
    /* The word, character or line end at the offset; empty at the end of the input. */
    char found[76];
    size_t found_length;
    /* What could have stood there, the likeliest first: strings, one right after another. */
    size_t expected_count;
    const char *expected;
} nezvm_error;

/* A node has either children or a text. Nodes may be shared: never change one. */
typedef struct nezvm_node {
    const struct nezvm_node *children; /* an array of count nodes */
    uint32_t count;
    uint32_t start, end;   /* the byte offsets between which it was matched */
    uint16_t tag;          /* the number of a name, or 0 */
    uint16_t label;        /* likewise: its role in its parent */
    uint32_t text_, kind_; /* private */
} nezvm_node;

typedef struct nezvm_result {
    size_t length;          /* of the match */
    nezvm_error error;      /* unless the status is NEZVM_MATCHED */
    const nezvm_node *root; /* null unless nezvm_parse succeeded */
    /* The work done. A step is a call, a choice, the start of a node or the like,
       and no code can run for ever without taking steps. */
    uint64_t steps;
    const nezvm_grammar *grammar_; /* private */
    const char *input_;            /* private */
    void *memory_;                 /* private */
} nezvm_result;

/* Matches length bytes of input and fills in the result, for nezvm_free to free. */
nezvm_status nezvm_match(const nezvm_grammar *grammar, const void *input, size_t length, const nezvm_options *options,
                         nezvm_result *result);

/* Is like nezvm_match, and also builds a tree, which refers to the input. */
nezvm_status nezvm_parse(const nezvm_grammar *grammar, const void *input, size_t length, const nezvm_options *options,
                         nezvm_result *result);

/* Frees the tree or the error's texts. It may be called after any status, and again. */
void nezvm_free(nezvm_result *result);

/* Returns the text of a leaf, with no zero after it, and stores its length.
   That of a node with children, or of a null pointer, is empty. */
const char *nezvm_text(const nezvm_result *result, const nezvm_node *node, size_t *length);

/* Returns the first child with the label, or null. The node may be null. */
const nezvm_node *nezvm_child(const nezvm_node *node, int label);

/* Returns the number of a tag or label, given without its # or $. That of "" is 0,
   and that of a name which the grammar lacks is -1. Look each name up once. */
int nezvm_lookup(const nezvm_grammar *grammar, const char *name);

/* Returns a tag or label as the grammar spells it, or "". */
const char *nezvm_name(const nezvm_grammar *grammar, int number);

#ifdef __cplusplus
}
#endif

#endif
