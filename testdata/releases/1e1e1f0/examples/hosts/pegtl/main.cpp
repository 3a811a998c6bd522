// Evaluates an expression with the parser for examples/calc.nez. In this folder:
//
//     neztrans translate -t pegtl ../../calc.nez
//     g++ -std=c++17 -O2 -pthread main.cpp -o calc
//     ./calc '1 + 2 * (3 - -4)'

#include <cstdlib>
#include <iostream>
#include <string>

#include "calc.hpp"

namespace calc = nez::calc;

double evaluate(const calc::node& n) {
    switch (n.tag()) {
    case calc::tag::Add: return evaluate(n[0]) + evaluate(n[1]);
    case calc::tag::Sub: return evaluate(n[0]) - evaluate(n[1]);
    case calc::tag::Mul: return evaluate(n[0]) * evaluate(n[1]);
    case calc::tag::Div: return evaluate(n[0]) / evaluate(n[1]);
    case calc::tag::Neg: return -evaluate(*n.find(calc::label::of));
    default: return std::atof(std::string(n.text()).c_str());
    }
}

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "usage: calc EXPRESSION\n";
        return 2;
    }
    const calc::result result = calc::parse(argv[1]);
    if (!result) {
        const calc::parse_error& error = result.error();
        std::cerr << error.line << ':' << error.column << ": " << error.message << '\n';
        return 1;
    }
    std::cout << evaluate(result.root()) << '\n';
}
