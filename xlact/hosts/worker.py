"""Answers LibreOffice's calls, a line of JSON each, until the office closes its end of the pipe."""

import json
import sys

from xlact.hosts.answers import flat_answer
from xlact.hosts.office_script import await_briefly


def serve() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr
    for line in sys.stdin:
        name, arguments = json.loads(line)
        print(json.dumps(flat_answer(name, arguments)), file=replies, flush=True)
        await_briefly(sys.stdin)


if __name__ == "__main__":
    serve()
