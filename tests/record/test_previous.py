"""A report with a register and a previous report carries the old codes, and not the old report's data."""

import json
from pathlib import Path

import pytest

from tests.record.making import RETESTED, attachments, build, verify, write_spec


@pytest.fixture(scope="module")
def following(plain, tmp_path_factory, build_shared):
    folder = tmp_path_factory.mktemp("following")
    (folder / "old.pdf").write_bytes(plain.read_bytes())
    (folder / "stock.csv").write_text("lot,quantity,depot\nL2,5,North\n")
    return build_shared(write_spec(folder, "previous = 'old.pdf'\nregister = 'stock.csv'", data=RETESTED))


def test_it_verifies_and_is_rebuilt_without_the_previous_report(following, tmp_path):
    carried = attachments(following)
    assert b"bunker-seven" not in b"".join(carried.values()) and "old.pdf" not in carried
    first = json.loads(carried["result.json"])["changes"]["stock"][0]
    assert (first["old"]["code"], first["new"]["code"]) == ("A", "B")
    verdict, output = verify(following, "--extract", tmp_path)
    assert verdict == "INTACT", output
    spec = Path(output.partition('asrp-report build "')[2].partition('"')[0])
    assert build(spec, "again.pdf").read_bytes() == following.read_bytes()
