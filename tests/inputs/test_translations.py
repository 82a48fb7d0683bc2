from asrp_report import InputError
from tests.inputs.declarations import HEAD, ROWS, refusal


def test_a_problem_reads_in_korean():
    error = refusal(HEAD + ROWS + "합계,,,86,9")
    assert "값은 9인데 각 행의 합은 7입니다" in str(InputError(*error.problems, language="ko"))
