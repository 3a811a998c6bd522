// unistd.h has macros such as X_OK, which a short prefix must not meet.
#include <unistd.h>

#include "x.h"
#include "y.h"

int main() {
    x_result x;
    org_why_result y;
    bool right = x_parse("x", 1, nullptr, &x) == X_MATCHED && x.root->tag == X_TAG_A &&
                 org_why_match("x", 1, nullptr, &y) == ORG_WHY_SYNTAX;
    x_free(&x);
    return right ? 0 : 1;
}
