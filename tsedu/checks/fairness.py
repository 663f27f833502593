"""An earlier name of `tsedu audit`: python -m tsedu.checks.fairness SHEET_OR_FILE [QUESTION ...]"""

import argparse

from tsedu.checks.authoring.audit import report


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sheet")
    parser.add_argument("questions", nargs="*")
    parser.add_argument("--students", type=int, default=500)
    options = parser.parse_args()
    try:
        return int(not report(options.sheet, options.questions, options.students))
    except ValueError as error:
        parser.error(str(error))


if __name__ == "__main__":
    raise SystemExit(main())
