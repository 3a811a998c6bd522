#ifndef NEZ_GRAMMAR_INCLUDED
#define NEZ_GRAMMAR_INCLUDED

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// {{.Constants}}

/* How a parse ended. */
typedef enum nez_status {
    NEZ_MATCHED,
    NEZ_SYNTAX,   /* the input does not match */
    NEZ_LIMIT,    /* it is nested too deeply or too long, and may be valid */
    NEZ_NO_MEMORY
} nez_status;

/* The stack that a parse may use, in bytes: half of what a main thread has.
   Other threads may have less, and should say so in max_stack. */
#ifdef _WIN32
#define NEZ_DEFAULT_MAX_STACK (512 * 1024)
#else
#define NEZ_DEFAULT_MAX_STACK (4 * 1024 * 1024)
#endif

/* All zero, or a null pointer, matches the whole input against the first start rule. */
typedef struct nez_options {
    nez_start start;
    bool prefix;      /* accept a match that leaves input over */
    size_t max_stack; /* 0 for NEZ_DEFAULT_MAX_STACK */
} nez_options;

#define NEZ_MESSAGE_SIZE /*{{.MessageSize}}*/
#define NEZ_EXPECTED_SIZE /*{{.ExpectedSize}}*/

typedef struct nez_error {
    size_t offset;       /* in bytes, from 0: the farthest place where the grammar failed */
    size_t line, column; /* from 1; columns count characters */
    char message[NEZ_MESSAGE_SIZE]; /* UTF-8, such as "unexpected 'x'; expected ']' or ','" */
    /* The word, character or line end at the offset; empty at the end of the input. */
    char found[76];
    size_t found_length;
    /* What could have stood there, the likeliest first: strings, one right after another. */
    size_t expected_count;
    char expected[NEZ_EXPECTED_SIZE];
} nez_error;

// {{if .Tree}}
/* A node has either children or a text. Nodes may be shared: never change one. */
typedef struct nez_node {
    const struct nez_node *children; /* an array of count nodes */
    uint32_t count;
    uint32_t start, end; /* the byte offsets between which it was matched */
    uint16_t tag;        /* a nez_tag */
    uint16_t label;      /* a nez_label: its role in its parent */
    uint16_t text_, kind_; /* private */
} nez_node;

// {{end}}
typedef struct nez_result {
    size_t length;   /* of the match */
    nez_error error; /* unless the status is NEZ_MATCHED */
    // {{if .Tree}}
    const nez_node *root; /* null unless a parse succeeded */
    const char *input_;   /* private */
    void *memory_;        /* private */
    // {{end}}
} nez_result;

/* Matches length bytes of input and fills in the result, which needs no freeing. */
nez_status nez_match(const void *input, size_t length, const nez_options *options, nez_result *result);

// {{if .Tree}}
/* Is like nez_match, and also builds a tree, which refers to the input. */
nez_status nez_parse(const void *input, size_t length, const nez_options *options, nez_result *result);

/* Is like nez_parse, but builds the tree in the memory of the result's earlier one,
   which ends. The result must be zeroed, or come from an earlier call. */
nez_status nez_reparse(const void *input, size_t length, const nez_options *options, nez_result *result);

/* Frees the tree of a result. It may be called after any status, and again. */
void nez_free(nez_result *result);

/* Returns the text of a leaf, with no zero after it, and stores its length.
   That of a node with children is empty. */
const char *nez_text(const nez_result *result, const nez_node *node, size_t *length);

/* Returns the first child with the label, or null. The node may be null. */
const nez_node *nez_child(const nez_node *node, nez_label label);

/* These return a name as the grammar spells it, or "". */
const char *nez_tag_name(unsigned tag);
const char *nez_label_name(unsigned label);

// {{end}}
#ifdef __cplusplus
}
#endif

#endif
