import sqlite3
import unittest

from harness import contract


class ContractTest(unittest.TestCase):
    def test_row_rules_keep_the_settings_and_share_a_query(self):
        lines = contract.row_rules(["set nulls equal", "check (a > 0) allow 1%", "unique [a]", "check (b in ('x'))"])

        self.assertEqual(contract.queries(lines, "t"), ["select count_if(not (a > 0)), count_if(not (b in ('x'))) from t"])

    def test_the_query_of_an_fd_counts_the_rows_to_delete(self):
        query = contract.queries(["[a] -> b allow 1%"], "t")[1].replace("group by all", "group by a, b")
        table = "with t(a, b) as (values (1, 1), (1, 1), (1, 2), (1, 3), (2, 1)) "

        self.assertEqual(sqlite3.connect(":memory:").execute(table + query).fetchone(), (2,))

    def test_a_rule_with_no_query_is_not_passed_over(self):
        with self.assertRaises(ValueError):
            contract.queries(["[a] orders [b]"], "t")
