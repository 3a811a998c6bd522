/* Parses files with a grammar's bytecode, and prints a line of JSON for each.

       cc -std=c11 -O2 -o nezvm nezvm.c nezvm_main.c
       ./nezvm GRAMMAR.nzb [--prefix] [--start RULE] FILE...
*/
#include "nezvm.h"

// {{include "../c/main.c"}}
