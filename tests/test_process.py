import os

import pytest

from asrp_report.system import workers as process


@pytest.fixture
def with_second_process(monkeypatch):
    monkeypatch.setattr(process, "_is_ours", True)
    monkeypatch.setattr(process, "usable_cores", lambda: 2)
    with process.second_process(""):
        yield


def test_the_library_starts_no_process():
    with process.second_process(""):
        assert process.start_aside(os.getpid)() == os.getpid()


def test_work_is_done_aside_and_its_error_is_raised_here(with_second_process):
    assert process.start_aside(os.getpid)() != os.getpid()
    with pytest.raises(ValueError, match="invalid literal"):
        process.start_aside(int, "x")()
    assert process.start_aside(int, "7")() == 7


def count_aloud(to, tell):
    for number in range(to):
        tell((number, os.getpid()))
    return to


def test_a_listener_hears_the_news_of_work_done_aside_in_order(with_second_process):
    heard = []
    assert process.start_aside(count_aloud, 3, listener=heard.append)() == 3
    assert [number for number, _ in heard] == [0, 1, 2]
    assert os.getpid() not in {pid for _, pid in heard}


def test_a_listener_hears_the_same_without_a_second_process():
    heard = []
    assert process.start_aside(count_aloud, 2, listener=heard.append)() == 2
    assert heard == [(0, os.getpid()), (1, os.getpid())]


def test_a_result_that_nobody_waited_for_is_not_taken_for_the_next(with_second_process):
    process.start_aside(count_aloud, 2, listener=print)
    process.start_aside(int, "1")
    assert process.start_aside(int, "2")() == 2
