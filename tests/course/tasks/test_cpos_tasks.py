from answers import assert_diagnoses


def test_interval_degree():
    wrong = {"Subtract": 0.38, "sign": (5 - 3) / 8, "Divide": 3 - 5, "tie": (4 - 4) / 8}
    assert_diagnoses("interval_degree", (3 - 5) / 8, wrong)


def test_degree():
    wrong = {
        "Subtract": lambda d: d.count(False) / len(d),
        "sign": lambda d: (d.count(True) - d.count(False)) / len(d),
        "Divide": lambda d: (~d).sum() - d.sum(),
    }
    assert_diagnoses("degree", lambda d: sum(-1 if bad else 1 for bad in d) / len(d), wrong)


def test_split():
    def right_piece_first(low, high, cut, dominated):
        if dominated:
            yield [cut, high]
        yield [low, cut if dominated else high]

    wrong = {
        "stays whole": lambda a, b, x, bad: [(a, x), (x, b)],
        "other way round": lambda a, b, x, bad: [(a, b)] if bad else [(a, x), (x, b)],
        "both pieces": lambda a, b, x, bad: [(a, x if bad else b)],
        "still a member": lambda a, b, x, bad: [(a, x), (x, b)] * bad,
    }
    assert_diagnoses("split", right_piece_first, wrong)


def test_can_mate():
    def staggered(a, b):
        return (a[0] - b[0]) * (a[1] - b[1]) > 0

    def overlap(a, b):
        return min(a[1], b[1]) - max(a[0], b[0])

    wrong = {
        "on the left": lambda a, b: a[0] < b[0] <= a[1] < b[1],
        "inside": lambda a, b: overlap(a, b) >= 0,
        "only touch": lambda a, b: staggered(a, b) and overlap(a, b) > 0,
        "bridge a gap": staggered,
    }
    assert_diagnoses("can_mate", lambda a, b: staggered(a, b) and overlap(a, b) >= 0, wrong)
