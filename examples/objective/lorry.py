"""A customer's cost in Python: all its orders leave on one lorry, and it pays for those that wait.

    parley consumer KIT --objective-command "python3 lorry.py"
"""
import json
import sys

# The lorry cannot leave more than a month after the start.
MONTH = {"minutes": 43_200, "hours": 720, "days": 30}


def cost(ends: list[float], latest: float) -> float | None:
    """The lorry's departure plus each order's wait for it, or None if that is too late to sign."""
    departure = max(ends)
    if departure > latest:
        return None
    return departure + sum(departure - end for end in ends)


def main() -> None:
    problem = json.loads(sys.stdin.readline())
    latest = MONTH.get(problem["unit"], float("inf"))
    for line in sys.stdin:
        costs = [cost(ends, latest) for ends in json.loads(line)["ends"]]
        print(json.dumps({"costs": costs}), flush=True)


if __name__ == "__main__":
    main()
