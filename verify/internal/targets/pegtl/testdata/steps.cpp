// Parses standard input with g.hpp, in which the test has put calls of step(), and prints how
// many there were. It stops as soon as they pass the limit that its argument gives.
#include <cstdio>
#include <cstdlib>
#include <string>

static long steps = 0, max_steps = 0;

[[noreturn]] static void report() {
    std::printf("%ld\n", steps);
    std::exit(0);
}

[[gnu::noinline]] static void step() {
    if (++steps > max_steps) report();
}

#include "g.hpp"

int main(int, char** argv) {
    max_steps = std::atol(argv[1]);
    std::string text;
    for (int c = 0; (c = std::getchar()) != EOF;) text += static_cast<char>(c);
    const auto result = nez::g::parse(text);
    if (result) report();
    std::puts(result.error().message.c_str());
    return 1;
}
