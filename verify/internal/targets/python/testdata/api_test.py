"""Uses the parsers of lists.nez and of a grammar without trees, as a program would."""

import copy
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
import unittest
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import digits
import lists
from lists import Node


def nested(depth: int) -> str:
    return "[" * depth + "]" * depth


class Trees(unittest.TestCase):
    def test_nodes(self) -> None:
        root = lists.parse("1+23", start="Sum")
        self.assertEqual(repr(root), "[#Add $left=[#Number '1'] $right=[#Number '23']]")
        self.assertEqual(root["right"], Node("Number", text="23", label="right", start=2, end=4))
        self.assertEqual([root.label, root.text, root.get("a"), root[0].text], ["", "", None, "1"])
        self.assertEqual([child.label for child in root], ["left", "right"])
        self.assertRaises(KeyError, lambda: root["a"])

    def test_match_statement(self) -> None:
        match lists.parse("[nil,[]]"):
            case Node("List", [Node("Number", [], text), Node("List", start=start)]):
                self.assertEqual((text, start), ("0", 5))
            case other:
                self.fail(other)

    def test_spans_index_the_source(self) -> None:
        text = '["é😀",12]?'
        for source in text, text.encode():
            root, length = lists.parse_prefix(source)
            self.assertEqual([length, lists.match(source, prefix=True)], [len(source) - 1] * 2)
            self.assertEqual(root[0].text, '"é😀"')
            self.assertEqual(int(source[root[1].start : root[1].end]), 12)
            self.assertEqual(lists.line_column(source, root[1].start), (1, 7))

    def test_shared_result(self) -> None:
        spans = [(node.label, node.start, node.end) for node in lists.parse("((é))", start="Twice").walk()]
        inside = [("y", 1, 4), ("y", 2, 3)]
        self.assertEqual(spans, [("", 0, 5), ("a", 0, 5), *inside, ("b", 0, 5), *inside])

    def test_bytes_that_are_not_text(self) -> None:
        self.assertEqual(lists.parse(bytearray(b'"\xff\xc3"')).data, b'"\xff\xc3"')
        self.assertEqual(lists.parse('"\ud800"').end, 3)

    def test_deep_tree(self) -> None:
        count = 50_000
        root = lists.parse("1" + "+2" * count, start="Sum")
        self.assertEqual(repr(root).count("#Add"), count)
        self.assertTrue(root == pickle.loads(pickle.dumps(root)))
        other = copy.copy(root)
        self.assertEqual(hash(root), hash(other))
        next(node for node in other.walk() if node.text == "1").text = "3"
        self.assertFalse(root == other)

    def test_no_tree(self) -> None:
        self.assertEqual((digits.match("123"), hasattr(digits, "parse")), (3, False))


class Errors(unittest.TestCase):
    def test_syntax(self) -> None:
        with self.assertRaises(SyntaxError) as caught:
            lists.parse('["\né" x]', filename="a.txt")
        for error in caught.exception, pickle.loads(pickle.dumps(caught.exception)):
            self.assertEqual(str(error), "a.txt:2:3: unexpected ' '; expected ']' or ','")
            self.assertEqual((error.position, error.expected, error.found), (5, ("']'", "','"), " "))
            self.assertIn('    é" x]\n      ^\n', "".join(traceback.format_exception_only(error)))

    def test_bad_arguments(self) -> None:
        self.assertRaises(ValueError, lists.parse, "1", start="Number")
        self.assertRaises(ValueError, lists.parse, "1", max_depth=0)
        self.assertRaises(TypeError, lists.parse, 1)
        self.assertRaises(IndexError, lists.line_column, "1", 2)


class Nesting(unittest.TestCase):
    def tearDown(self) -> None:
        self.assertEqual(threading.active_count(), 1)

    def test_limit_is_exact(self) -> None:
        for depth in 3, 500, 501, 1777, lists.DEFAULT_MAX_DEPTH:
            self.assertEqual(lists.match(nested(depth), max_depth=depth), 2 * depth)
            with self.assertRaises(lists.LimitError) as caught:
                lists.parse(nested(depth + 1), max_depth=depth)
            self.assertEqual(caught.exception.position, depth)

    def test_threads_leave_the_recursion_limit_alone(self) -> None:
        with mock.patch("sys.setrecursionlimit", side_effect=AssertionError), ThreadPoolExecutor(4) as pool:
            depths = range(1000, 9000, 1000)
            self.assertEqual([root.end // 2 for root in pool.map(lists.parse, map(nested, depths))], list(depths))

    def test_deep_caller(self) -> None:
        def descend(calls: int) -> int:
            return descend(calls - 1) if calls else lists.match(nested(2000))

        self.assertEqual(descend(sys.getrecursionlimit() - 100), 4000)

    def test_after_the_main_thread_has_ended(self) -> None:
        program = f"""if True:
            import lists, threading
            def work():
                threading.main_thread().join()
                print(lists.match({nested(2000)!r}))
            threading.Thread(target=work).start()"""
        self.assertEqual(subprocess.check_output([sys.executable, "-c", program], text=True), "4000\n")

    def test_interrupt_stops_the_helpers(self) -> None:
        leaves = []

        def interrupt(*arguments: object) -> Node:
            if not leaves:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            leaves.append(arguments)
            time.sleep(0.001)  # lets the main thread run
            return Node("Number")

        with mock.patch("lists._leaf", interrupt), self.assertRaises(KeyboardInterrupt):
            lists.parse("[" * 2000 + "1," * 20_000 + "1" + "]" * 2000)
        self.assertLess(len(leaves), 20_000)

    def test_no_threads_to_be_had(self) -> None:
        with mock.patch("threading.Thread.start", side_effect=RuntimeError("can't start new thread")):
            self.assertRaises(lists.LimitError, lists.parse, nested(2000))
