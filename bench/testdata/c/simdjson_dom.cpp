#include "simdjson_dom.h"

#include <simdjson.h>

const size_t simdjson_dom_padding = simdjson::SIMDJSON_PADDING;

const char* simdjson_dom_parse(const char* input, size_t length) {
    static simdjson::dom::parser parser;
    constexpr bool copy_to_pad = false;
    const simdjson::error_code error = parser.parse(input, length, copy_to_pad).error();
    return error ? simdjson::error_message(error) : nullptr;
}
