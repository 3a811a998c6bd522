#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// {{if needs "bytecode"}}
static nez_grammar *grammar;
// {{else}}
// {{.StartNames}}
// {{end}}

static const char *program;

static _Noreturn void die(const char *subject, const char *problem) {
    fprintf(stderr, "%s: %s: %s\n", program, subject, problem);
    exit(2);
}

static _Noreturn void usage(const char *subject, const char *problem) {
    fprintf(stderr, "%s: %s %s\nusage: %s /*{{if needs "bytecode"}}*/GRAMMAR.nzb /*{{end}}*/[--prefix] [--start RULE] FILE...\n", program, subject, problem, program);
    exit(2);
}

static void *resize(void *memory, size_t size) {
    memory = realloc(memory, size ? size : 1);
    if (!memory) die("realloc", "out of memory");
    return memory;
}

/* Returns the bytes of a file, in a block of just their size. */
static char *readFile(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (!file) die(path, strerror(errno));
    char *bytes = NULL;
    *length = 0;
    for (size_t room = 4096; !feof(file); room *= 2) {
        bytes = resize(bytes, room);
        *length += fread(bytes + *length, 1, room - *length, file);
        if (ferror(file)) die(path, strerror(errno));
    }
    fclose(file);
    return resize(bytes, *length);
}

/* Returns the length of the UTF-8 character at text, or 0 if there is none. */
static size_t validLength(const char *text, size_t room) {
    const unsigned char *s = (const unsigned char *)text;
    size_t length = s[0] < 0x80 ? 1 : s[0] < 0xc2 ? 0 : s[0] < 0xe0 ? 2 : s[0] < 0xf0 ? 3 : s[0] < 0xf5 ? 4 : 0;
    unsigned low = s[0] == 0xe0 ? 0xa0 : s[0] == 0xf0 ? 0x90 : 0x80;
    unsigned high = s[0] == 0xed ? 0x9f : s[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf)
        if (i >= room || s[i] < low || s[i] > high) return 0;
    return length;
}

static void printString(const char *text, size_t length) {
    size_t printed = 0;
    putchar('"');
    for (size_t i = 0; i < length;) {
        unsigned char c = (unsigned char)text[i];
        size_t size = validLength(text + i, length - i);
        if (size > 0 && c >= ' ' && c != 0x7f && c != '"' && c != '\\') {
            i += size;
            continue;
        }
        fwrite(text + printed, 1, i - printed, stdout);
        if (c == '"' || c == '\\') printf("\\%c", c);
        else printf("\\u%04x", size > 0 ? c : 0xfffdu);
        printed = ++i;
    }
    fwrite(text + printed, 1, length - printed, stdout);
    putchar('"');
}

// {{if .Tree}}
static void printText(const char *text, size_t length) {
    size_t valid = 0;
    for (size_t size; valid < length && (size = validLength(text + valid, length - valid)) > 0;) valid += size;
    if (valid == length) {
        fputs("\"text\":", stdout);
        printString(text, length);
        return;
    }
    fputs("\"hex\":\"", stdout);
    for (size_t i = 0; i < length; i++) printf("%02x", (unsigned char)text[i]);
    putchar('"');
}

static void printName(const char *key, const char *name) {
    fputs(key, stdout);
    printString(name, strlen(name));
    putchar(',');
}

/* Does not recurse, since a tree may be as deep as its input is long. */
static void printTree(const nez_result *result) {
    struct { const nez_node *next, *limit; } *open = NULL;
    size_t depth = 0, room = 0;
    for (const nez_node *node = result->root;; node = open[depth - 1].next++) {
        putchar('{');
        // {{if needs "bytecode"}}
        if (node->label) printName("\"label\":", nez_name(grammar, node->label));
        printName("\"tag\":", nez_name(grammar, node->tag));
        // {{else}}
        if (node->label) printName("\"label\":", nez_label_name(node->label));
        printName("\"tag\":", nez_tag_name(node->tag));
        // {{end}}
        printf("\"start\":%zu,\"end\":%zu,", (size_t)node->start, (size_t)node->end);
        if (node->count > 0) {
            if (depth == room) open = resize(open, (room = 2 * room + 16) * sizeof *open);
            open[depth].next = node->children;
            open[depth++].limit = node->children + node->count;
            fputs("\"children\":[", stdout);
            continue;
        }
        size_t length;
        const char *text = nez_text(result, node, &length);
        printText(text, length);
        putchar('}');
        for (; depth > 0 && open[depth - 1].next == open[depth - 1].limit; depth--) fputs("]}", stdout);
        if (depth == 0) break;
        putchar(',');
    }
    free(open);
}
// {{end}}

/* Prints the result for one file as a line of JSON. */
static bool report(const char *path, const nez_options *options) {
    size_t length;
    char *input = readFile(path, &length);
    nez_result result;
    // {{if needs "bytecode"}}
    nez_status status = nez_builds_trees(grammar) ? nez_parse(grammar, input, length, options, &result)
                                                      : nez_match(grammar, input, length, options, &result);
    if (status == NEZ_BAD_FILE) die(path, result.error.message);
    // {{else if .Tree}}
    nez_status status = nez_parse(input, length, options, &result);
    // {{else}}
    nez_status status = nez_match(input, length, options, &result);
    // {{end}}
    fputs("{\"file\":", stdout);
    printString(path, strlen(path));
    if (status == NEZ_MATCHED) {
        printf(",\"ok\":true,\"consumed\":%zu", result.length);
        // {{if .Tree}}
        if (result.root) {
            fputs(",\"tree\":", stdout);
            printTree(&result);
        }
        // {{end}}
    } else {
        const nez_error *error = &result.error;
        printf(",\"ok\":false,\"error\":{\"kind\":\"%s\",\"offset\":%zu,\"line\":%zu,\"column\":%zu,\"message\":",
               status == NEZ_SYNTAX ? "syntax" : "limit", error->offset, error->line, error->column);
        printString(error->message, strlen(error->message));
// {{if not (needs "bytecode")}}
#ifdef NEZ_EXPECTED_SIZE /* the driver also serves parsers from releases without it */
// {{end}}
        if (status == NEZ_SYNTAX) {
            fputs(",\"expected\":[", stdout);
            const char *item = error->expected;
            for (size_t i = 0; i < error->expected_count; i++, item += strlen(item) + 1) {
                if (i > 0) putchar(',');
                printString(item, strlen(item));
            }
            fputs("],\"found\":", stdout);
            printString(error->found, error->found_length);
        }
// {{if not (needs "bytecode")}}
#endif
// {{end}}
        putchar('}');
    }
    puts("}");
    // {{if .Tree}}
    nez_free(&result);
    // {{end}}
    free(input);
    if (fflush(stdout) != 0 || ferror(stdout)) die("standard output", strerror(errno));
    return status == NEZ_MATCHED;
}

// {{if needs "bytecode"}}
static const char *startNamed(const char *name) {
    if (!name) usage("--start", "needs a rule");
    for (size_t i = 0; nez_start_name(grammar, i); i++)
        if (strcmp(name, nez_start_name(grammar, i)) == 0) return name;
    usage(name, "is not a start rule");
}
// {{else}}
static nez_start startNamed(const char *name) {
    if (!name) usage("--start", "needs a rule");
    for (size_t i = 0; i < sizeof startNames / sizeof *startNames; i++)
        if (strcmp(name, startNames[i]) == 0) return (nez_start)i;
    usage(name, "is not a start rule");
}
// {{end}}

/* Goes through the arguments and counts the files. Unless accepted is null, it also parses them. */
static int readArguments(char **args, nez_options *options, bool *accepted) {
    int files = 0;
    options->start = 0;
    for (bool flags = true; *args; args++) {
        if (!flags || strncmp(*args, "--", 2) != 0) {
            files++;
            if (accepted && !report(*args, options)) *accepted = false;
        } else if (strcmp(*args, "--") == 0) {
            flags = false;
        } else if (strcmp(*args, "--prefix") == 0) {
            options->prefix = true;
        } else if (strcmp(*args, "--start") == 0) {
            options->start = startNamed(*++args);
        } else {
            usage(*args, "is not an option");
        }
    }
    return files;
}

int main(int argc, char **argv) {
    nez_options options = {0};
    bool accepted = true;
    program = argc > 0 ? argv[0] : "parser";
    // {{if needs "bytecode"}}
    if (argc < 2 || strncmp(argv[1], "--", 2) == 0) usage("a .nzb file", "must come first");
    nez_load_error error;
    grammar = nez_load_file(*++argv, &error);
    if (!grammar) {
        fprintf(stderr, "%s: %s\n", program, error.message);
        return 2;
    }
    // {{end}}
    if (argc == 0 || readArguments(argv + 1, &options, NULL) == 0) usage("a file", "is needed");
    readArguments(argv + 1, &options, &accepted);
    // {{if needs "bytecode"}}
    nez_unload(grammar);
    // {{end}}
    return accepted ? 0 : 1;
}
