"""Prints the value of an expression of calc.nez.

    neztrans translate -t python ../../calc.nez
    python3 evaluate.py '1 + 2 * (3 - -4)'
"""

import sys

import calc
from calc import Node


def value(node: Node) -> float:
    match node:
        case Node("Int", text=digits):
            return float(digits)
        case Node("Neg", [operand]):
            return -value(operand)
        case Node("Add", [left, right]):
            return value(left) + value(right)
        case Node("Sub", [left, right]):
            return value(left) - value(right)
        case Node("Mul", [left, right]):
            return value(left) * value(right)
        case _:
            return value(node["left"]) / value(node["right"])


if __name__ == "__main__":
    try:
        print(f"{value(calc.parse(' '.join(sys.argv[1:]))):g}")
    except calc.ParseError as error:
        sys.exit(str(error))
