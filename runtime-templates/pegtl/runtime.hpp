// {{.Title}}
//
// The runtime for the rules in NEZ_NAME.hpp. Include that file, not this one.

#ifndef NEZ_GUARD_RUNTIME
#define NEZ_GUARD_RUNTIME

// {{include "prelude.hpp"}}

// {{include "engine.hpp"}}

#endif
