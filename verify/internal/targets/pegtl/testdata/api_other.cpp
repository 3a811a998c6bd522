#include "api.hpp"
#include "plain.hpp"

nez::api::result parse_elsewhere(std::string_view text) { return nez::api::parse(text); }
