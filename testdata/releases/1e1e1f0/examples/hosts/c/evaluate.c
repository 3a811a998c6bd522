/* Prints the value of an expression of calc.nez.

       neztrans translate -t c ../../calc.nez
       cc -std=c11 -O2 -o evaluate evaluate.c calc.c
       ./evaluate '1 + 2 * (3 - -4)'
*/
#include <stdio.h>
#include <string.h>

#include "calc.h"

static double value(const calc_result *result, const calc_node *node) {
    if (node->tag == CALC_TAG_Int) {
        size_t length;
        const char *digits = calc_text(result, node, &length);
        double number = 0;
        for (size_t i = 0; i < length; i++) number = 10 * number + (digits[i] - '0');
        return number;
    }
    if (node->tag == CALC_TAG_Neg) return -value(result, calc_child(node, CALC_LABEL_of));
    double left = value(result, calc_child(node, CALC_LABEL_left));
    double right = value(result, calc_child(node, CALC_LABEL_right));
    switch (node->tag) {
    case CALC_TAG_Add: return left + right;
    case CALC_TAG_Sub: return left - right;
    case CALC_TAG_Mul: return left * right;
    default: return left / right;
    }
}

int main(int argc, char **argv) {
    const char *input = argc > 1 ? argv[1] : "";
    calc_result result;
    if (calc_parse(input, strlen(input), NULL, &result) != CALC_MATCHED) {
        fprintf(stderr, "%zu:%zu: %s\n", result.error.line, result.error.column, result.error.message);
        return 1;
    }
    printf("%g\n", value(&result, result.root));
    calc_free(&result);
    return 0;
}
