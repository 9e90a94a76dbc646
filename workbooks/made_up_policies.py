"""A made-up, seeded portfolio: python workbooks/made_up_policies.py ROWS FILE.csv"""

import sys

import numpy as np
import pandas as pd

PLANS = np.array(["whole_life", "term", "endowment", "pure_endowment", "deferred_annuity"])


def made_up_policies(rows: int, first_id: int = 1) -> pd.DataFrame:
    random = np.random.default_rng(first_id)
    plan = PLANS[random.choice(5, rows, p=[0.25, 0.3, 0.35, 0.05, 0.05])]
    issue = np.datetime64("2026-12-31") - random.integers(-30, 15 * 365, rows)
    term = np.where(plan == "whole_life", np.nan, random.choice([10, 15, 20, 25, 30], rows))
    benefit = random.integers(5, 200, rows) * np.where(plan == "deferred_annuity", 500_000, 5_000_000)
    return pd.DataFrame(
        {
            "policy_id": np.char.zfill(np.arange(first_id, first_id + rows).astype(str), 8),
            "plan": plan,
            "sex": random.choice(["M", "F"], rows),
            "birth_date": (issue - random.integers(20 * 366, 55 * 365, rows)).astype(str),
            "issue_date": issue.astype(str),
            "benefit": benefit,
            "term": pd.array(term, dtype="Int64"),
            "pay_term": pd.array(np.where(random.random(rows) < 0.3, 10, np.nan), dtype="Int64"),
            "premium_m": random.choice([1, 2, 4, 12], rows),
        }
    )


def write_policies(rows: int, path: str) -> None:
    with open(path, "x", newline="", encoding="utf-8") as file:
        for start in range(0, rows, 1_000_000):
            made_up_policies(min(1_000_000, rows - start), start + 1).to_csv(
                file, index=False, header=not start, lineterminator="\n"
            )


if __name__ == "__main__":
    write_policies(int(sys.argv[1]), sys.argv[2])
