"""What headers mean. Case, spacing and punctuation do not count.

`names.key` reads 년도 as 연도 and yr as year, and `names.Names` drops words of counting such as "no. of" and 수량.
"""

import re
from enum import Enum, auto
from functools import cached_property, lru_cache

from ..spelling.text import plain
from ..spelling.words import FAILED, WORKED


def _defects(classes: str) -> str:
    nouns = {True: ("defect", "defects", "failures"), False: ("결함", "결점", "불량")}
    return ", ".join(f"{name} {noun}" for name in classes.split(", ") for noun in nouns[name.isascii()])


SYNONYMS = {
    "lot": "lot no, lot number, lot id, lot ref, lot name, lot code, lot #, test lot, batch, batch no, "
    "batch number, 로트, 로트 번호, 로트명, 로트 no, lot 번호, 롯트, 롯트 번호, 로트 넘버, "
    "제조 로트, 시험 로트, 탄약 로트",
    "manufacture_year": "year of manufacture, manufacturing year, manufactured year, manufactured, year made, "
    "year manufactured, mfg year, mfr year, production year, year of production, manufacture date, mfg date, "
    "date of manufacture, manufacturing date, production date, manuf year, mfd year, year of mfg, date of mfg, "
    "prod year, year produced, date manufactured, "
    "제조 연도, 제조년, 제조 연월, 제조일, 제조 일자, 제조 연월일, "
    "생산 연도, 생산년, 생산 연월, 생산일, 생산 일자, 제작 연도",
    "test_year": "year of test, year tested, testing year, year of testing, test date, date of test, date tested, "
    "inspection year, evaluation year, "
    "시험 연도, 시험년, 시험 연월, 시험일, 시험 일자, 시험 연월일, 평가 연도, 검사 연도",
    "age": "storage age, storage period, storage time, storage years, storage duration, years in storage, "
    "years stored, age years, age in years, age at test, time in store, time in storage, time stored, "
    "years in store, period of storage, length of storage, age when tested, "
    "months in store, months in storage, months stored, "
    "저장 기간, 저장 연수, 경과 연수, 보관 기간, 보관 연수, 저장 개월수, 경과 개월수",
    "tested": "samples, sample size, sample count, tests, trials, 시료 수, 시료 수량, 시험 수, 시험 수량, 시험 발수, "
    "시험 시료 수, 시료 크기, 표본 수, 표본 크기, 검사 수량",
    "failed": "fail, fails, failure, failures, defectives, defective, 불량 수, 불량 수량, 불량, 실패 수, 실패, "
    "불합격 수, 불합격, 고장 수",
    "passed": "pass, passes, success, successes, 성공 수, 성공, 합격 수, 합격, 양품 수, 양품, 정상 수, 양호 수",
    "failures": "failure count, 고장 수, 고장 건수, 고장 횟수, 고장",
    "critical": "crit, 치명, " + _defects("critical, 치명, 치명적"),
    "major": _defects("major, 중, 중대, 주요"),
    "minor": _defects("minor, 경, 경미"),
    "quantity": "qty, stock, in stock, stock quantity, quantity in stock, on hand, "
    "수량, 재고, 재고량, 재고 수량, 보유량, 보유 수량, 저장량, 저장 수량, 생산 수량, 생산량",
    "lots": "lot count, 로트 수, 저장 로트 수, 보유 로트 수",
    "date": "일자, 날짜, 일시, 연월일",
    "period": "기간",
    "value": "measurement, measured value, 값, 측정값, 측정치",
    "sd": "standard deviation, std dev, stdev, 표준 편차",
    "source": "data source, 출처, 자료 출처",
}
"""Any plugin's column of one of these names answers to these headers."""

GUESSES = {
    "tested": "n, sample, fired, proved, 시료",
    "failed": f"defects, defect, rejects, failing, malfunctions, 결함 수, 결함, {FAILED}",
    "passed": WORKED,
    "critical": "safety defects, safety failures, 안전 결함, 안전 결점",
    "major": "maj, 중",
    "minor": "경",
    "hit": "pass/fail, success, 판정, 합격/불합격, 합격 여부, 성공 여부, 명중/불명중, 시험 결과",
    "manufacture_year": "dom, yom, mfg, mfd",
    "lot": "lot under test",
    "quantity": "inventory, holdings, holding, held, in store, stock balance, current stock, "
    "보유, 현보유, 현보유량, 현재고, 잔여 수량",
    "period": "year, 연도",
    "weapon": "일련 번호",
    "value": "measured, remaining, residual, current, as found, 현재, 실측값, 실측치, 잔류, 잔존, "
    "측정 결과, 분석 결과",
}
"""These stand only where no other header names the column, and the values fit."""
FIRED = "rounds, shots, inspected, 발수, 발사 수, 사격 수, 사격 발수, 발사 발수, 검사 수, 사격 수량"
"""Guesses for `tested` in a table of failures."""


_SHORT = {
    "rd": "round",
    "rds": "rounds",
    "rnd": "round",
    "rnds": "rounds",
    "nbr": "no",
    "dt": "date",
    "mfr": "mfg",
}
_SHORTENED = re.compile(rf"(?<![a-z\d])(?:{'|'.join(_SHORT)})(?![a-z])")


def unabridged(text: str) -> str:
    return _SHORTENED.sub(lambda short: _SHORT[short[0]], plain(text))


@lru_cache(maxsize=2**12)
def spaced(text: str) -> str:
    """
    >>> spaced("No._of  Rounds"), spaced("비 고")
    ('no of rounds', '비고')
    """
    words = " ".join(re.sub(r"[^\w%#°]|_", " ", unabridged(text[:200])).split())
    return words.replace(" ", "") if re.fullmatch(r"[가-힣](?: [가-힣])+", words) else words


class Words:
    """Finds listed words in a text: English as whole words with any plural, Korean within a word too."""

    def __init__(self, listed: str) -> None:
        self.entries = sorted(
            {spaced(entry) for entry in listed.split(",")} - {""}, key=lambda e: (-len(e), e)
        )

    @property
    def expression(self) -> str:
        def one(entry: str) -> str:
            body = re.escape(entry).replace("\\ ", " ?")
            if entry.isascii():
                return f"(?<![a-z]){body[:-1] if len(entry) > 4 and entry[-1] == 's' else body}s?(?![a-z])"
            return body if len(entry) > 1 else f"(?<![가-힣]){body}(?![가-힣])"

        return "|".join(map(one, self.entries)) or "(?!)"

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(self.expression)

    def within(self, text: str) -> str | None:
        match = self.pattern.search(spaced(text))
        return match[0] if match else None

    def cover(self, text: str) -> bool:
        return bool(self.within(text)) and not self.pattern.sub("", spaced(text)).strip()


COUNTING = Words(
    "number, no, of, qty, quantity, count, total, rounds, rds, samples, units, items, actual, actually, "
    "found, observed, seen, recorded, scored, expended, to date, 당해, 여부, 유무, "
    "content, level, value, mean, average, 수량, 개수, 건수, 횟수, 발수, 시료, 발생, 실제, 실시, 함량, "
    "평균, 수, 실, 총, 값"
)
"""They add nothing to the name beside them."""
ON_RECORD = Words(
    "reported, logged, noted, occurred, occurring, experienced, encountered, detected, counted, identified, "
    "obtained, achieved, confirmed, 보고, 접수, 기록, 확인, 실적, 현황, 집계, "
    + ", ".join(
        f"{word} {span}"
        for word in ("in", "in the", "for", "for the", "during", "during the", "this")
        for span in ("year", "month", "quarter", "period", "test", "trial", "proof", "firing")
    )
)
"""After a name, they leave it the thing that is counted: "failures reported"."""
USUAL_VERBS = {
    "quantity": Words("held, on hand, in store, in stock, in storage, stored, on charge, available"),
    "lots": Words("held, on hand, in store, in stock, in storage, stored"),
    "tested": Words("taken, drawn, proofed, examined, launched"),
    "value": Words("result, measured, determined, assay, 결과, 측정값, 분석값"),
    "rounds": Words("shot, used, consumed"),
}
"""The same for one column only: a quantity held is the stock, but samples held were not tested."""
NOT_THE_RESULT = Words(
    "allowed, allowable, permitted, permissible, acceptable, accept, ac, re, reject number, reject no, "
    "reject on, reject at, aql, limit, "
    "max, maximum, min, minimum, range, spec, specification, criterion, criteria, threshold, tolerance, required, "
    "requirement, nominal, reference, target, expected, predicted, planned, scheduled, previous, prior, "
    "cumulative, cum, rate, ratio, percent, percentage, brought forward, carried forward, b f, c f, counter, "
    "허용, 기준, 규격, 한계, 한도, 판정개수, 판정수, 요구, 목표, 공칭, 예상, 예측, 계획, 예정, 이전, 직전, "
    "전회, 누적, 누계, 이월, 비율, "
    "최대, 최소, 범위, boxes, pallets, 상자, 박스"
)
WHEN_NEW = Words(
    "initial, original, new, as made, as loaded, as filled, as manufactured, baseline, "
    "초기, 최초, 초도, 제조 시, 제조 당시"
)
NOT_THE_MEASUREMENT = Words(
    "at manufacture, control, calibration, loss, lost, difference, change, drop, deviation, "
    "대조, 감소, 차이, 변화"
)
RETEST = Words(
    "retest, re test, retested, refire, second, 2nd, repeat, additional, 재시험, 재검, 재사격, 추가, 2차"
)
VISUAL = Words(
    "visual, appearance, packaging, packing, cosmetic, minor, x ray, radiographic, "
    "방사선, 비파괴, 외관, 육안, 포장, 비기능, 경결점, 경결함"
)
FUNCTION = Words("function, functional, firing, ballistic, 기능, 사격, 발사, 성능")
CONDITIONS = Words(
    "hot, cold, ambient, high temp, low temp, room temp, high temperature, low temperature, room temperature, "
    "normal temperature, upper temperature, lower temperature, 고온, 저온, 상온, 혹서, 혹한"
)
DEGREES = re.compile(r"[-−+]?(?<![\w.])\d{1,3} ?(?:° ?[cf]?|deg ?[cf]?|[cf]|도)(?!\w)")
MADE = Words(
    "mfg, mfd, manufacture, manufactured, production, produced, made, built, loaded, filled, filling, "
    "제조, 생산, 제작, 년산, 년제"
)
TESTED = Words(
    "test, tested, testing, inspection, inspected, fired, firing, evaluation, evaluated, analysis, analysed, "
    "analyzed, measured, surveillance, trial, proof, proved, proofed, "
    "시험, 검사, 점검, 사격, 발사, 평가, 분석, 측정, 실시"
)
DATE = Words("date, year, yr, fy, on, when, 일자, 날짜, 일시, 연도, 년도, 연월일, 년월일, 연월, 년월, 시기")
TO_COME = Words(
    "next, due, upcoming, planned, scheduled, deadline, expiry, expires, expiration, until, "
    "차기, 차회, 다음, 향후, 예정, 계획, 도래, 만료, 기한"
)
TOTAL = Words("total, sum, overall, 합계, 소계, 총계, 누계, 종합, 전체, 계")
OUTCOME = Words(
    "result, outcome, verdict, status, disposition, sentence, decision, pass fail, p f, go no go, "
    "결과, 판정, 여부, 유무, 합부, 상태"
)
DEFECT_CLASS = Words(
    "class, classification, severity, grade, category, 등급, 분류, 결점 구분, 결함 구분, 결점, 결함"
)
PLANNED = Words("plan, planned, required, spec, specification, criteria, 계획, 기준, 규격")
TYPE = Words("type, kind, variant, version, configuration, group, 종류, 구분, 유형, 명칭, 형상, 버전")
OF_A_LOG = Words(
    "target, scenario, mission, engagement, attack, launch, launcher, platform, fire, shot, impact, range, "
    "training, exercise, activity, use, event, incident, malfunction, jam, part, repair, maintenance, record, "
    "entry, 표적, 목표, 시나리오, 임무, 교전, 공격, 탄착, 주야, 훈련, 운용, 사건, 부품, 정비, 수리, 기록"
)
"""What a log of shots or usage sorts by type, other than the item."""
UNFIRED = Words(
    "not fired, unfired, not tested, untested, no test, void, invalid, 미발사, 미사격, 미시험, 무효"
)
LEFT_OVER = Words(
    "returned, unused, unexpended, spare, remaining, left, after, 반납, 미사용, 잔여, 잔탄, 잔량, 잔존, 시험 후"
)
HELD = Words("held, holding, on hand, in store, in storage, stock, inventory, 보유, 재고, 저장량, 저장 수량")
_STOCK = Words(SYNONYMS["quantity"])
ISSUED = Words("issued, drawn, received, supplied, 불출, 수령, 지급")
SERVICED = Words(
    "serviced, last service, overhauled, cleaned, calibrated, 최근 정비, 최종 정비, 손질, 검교정"
)
SPENT = Words(
    "used, consumed, expended, fired, disposed, scrapped, destroyed, written off, 소모, 소비, 사격, 폐기, 손실"
)
WHOLE = Words("total, all, overall, gross, 총, 전체, 합계, 계")
PART = Words("of which, attributable, chargeable, relevant, 그중, 이중, 귀책")
DERIVED = Words(
    "reliability, per, mean, average, between, interval, mrbf, mrbs, mtbf, 신뢰도, 평균, 간격, 발당"
)
EACH = Words(
    "mean, average, avg, per 1, per hundred, per thousand, per million, per weapon, per gun, "
    "평균, 정당, 문당, 대당, 발 당, 시간 당, 고장당, 건당"
)
"""They make a count an average or a rate. "Per 1" begins "per 1,000" too."""
COUNTER = Words("opening, closing, starting, ending, odometer, lifetime, 기초, 기말, 누산, 계수기")
FAULTS = Words("fault, failure, defect, stoppage, caused, related, 불량, 고장, 결함, 결점, 과실, 기인")
OUT_OF_LIMITS = Words(
    "out of, outside, beyond, over, under, above, below, exceeded, exceeding, excess, excessive, too, off, "
    "early, late, short, long, high, low, slow, fast, wrong, erratic, abnormal, not within, fail, failed, "
    "초과, 미달, 이탈, 벗어, 부족, 과다, 과대, 과소, 이상, 부적합, 불합격, 실패, 규격 외, 범위 외, 기준 외"
)
"""Beside a quantity or a limit, they name a way to fail: "out of time", 규격 미달."""
UNIT = Words("unit, uom, 단위")


class Topic(Enum):
    """What a header that names no declared column is about."""

    REMARK = auto()
    KIND_OF_TEST = auto()
    ITEM = auto()
    CONTEXT = auto()
    """Who, where, or under which paper."""
    QUANTITY = auto()
    """Something else that was measured or counted."""
    CONDITION = auto()
    STATISTIC = auto()
    CRITERION = auto()
    IDENTIFIER = auto()


_TOPICS = {
    Topic.REMARK: Words(
        "remark, note, comment, memo, description, observation, detail, cause, action, 비고, 특이사항, "
        "특기사항, 참고, finding, 현상, 소견, "
        "메모, 의견, 내용, 원인, 조치"
    ),
    Topic.KIND_OF_TEST: Words(
        "test type, type of test, kind of test, test kind, test item, test name, inspection type, characteristic, "
        "parameter, 시험 항목, 검사 항목, 측정 항목, 시험 종류, 검사 종류, 시험 구분, 검사 구분, 시험명"
    ),
    Topic.CONTEXT: Words(
        "inspector, operator, tester, analyst, by, signature, site, location, place, depot, magazine, igloo, bay, "
        "afloat, building, lab, laboratory, manufacturer, maker, supplier, report, order, document, page, weather, "
        "time of day, witness, gunner, firer, officer, 입회, 사수, 측정자, 분석자, 기록자, "
        "시험자, 시험관, 검사자, 검사관, 담당, 작성자, 확인자, 서명, 장소, 시험장, 사격장, 위치, 탄약창, "
        "탄약고, 저장소, 창고, "
        "부대, 기관, 제조사, 제조업체, 업체, 문서, 성적서, 날씨, 기상, 시각"
    ),
    Topic.ITEM: Words(
        "item, nomenclature, designation, model, product, nsn, stock number, stock no, dodic, nature, "
        "calibre, caliber, mk, "
        "ammunition, ammo, munition, 품목, 품명, 탄종, 탄약명, 탄명, 모델, 기종, 형식, 구경, 재고 번호, 식별 기호"
    ),
    Topic.QUANTITY: Words(
        "pressure, weight, mass, humidity, wind, moisture, cost, price, altitude, elevation, height, "
        "length, distance, "
        "volatile, density, acidity, ash, nitrogen, calorific, 휘발, 밀도, 산도, 회분, 질소, 열량, "
        "time, hours, stock, inventory, lot size, on hand, critical, major, minor, 압력, 강압, 중량, 무게, "
        "습도, 풍속, 풍향, "
        "기압, 수분, 비용, 금액, 단가, 고도, 사각, 높이, 거리, 시간, 재고, 보유, 로트 크기, 치명, 중결, 경결"
    ),
    Topic.CONDITION: Words(
        "temperature, temp, condition, conditioning, environment, charge, zone, °c, °f, 온도, 기온, 약온, "
        "조건, 환경, 장약"
    ),
    Topic.STATISTIC: Words(
        "max, maximum, min, minimum, range, spread, sd, cv, 최대, 최소, 최고, 최저, 범위, 표준 편차"
    ),
    Topic.CRITERION: NOT_THE_RESULT,
}
_IDENTIFIER = re.compile(
    r"(?:(?<![a-z])(?:no|nr|number|id|code|seq|serial|index|ref|s n|sn)|#|번호|코드|[순연탄총]번|순서)$"
)


def condition_in(header: str) -> str | None:
    """
    >>> condition_in("고온(+63℃) 시험"), condition_in("Failed at -40 °C"), condition_in("Failed")
    ('고온', '-40 °c', None)
    """
    return CONDITIONS.within(header) or ((degrees := DEGREES.search(plain(header))) and degrees[0]) or None


def is_stock(header: str) -> bool:
    """
    >>> is_stock("Qty"), is_stock("보유 발수"), is_stock("Qty fired")
    (True, True, False)
    """
    return bool(HELD.within(header)) or _STOCK.cover(header)


def is_identifier(header: str) -> bool:
    return _IDENTIFIER.search(spaced(header)) is not None


@lru_cache(maxsize=2**12)
def topic(header: str) -> Topic | None:
    found = next((topic for topic, words in _TOPICS.items() if words.within(header)), None)
    is_numbering = found in (None, Topic.QUANTITY, Topic.KIND_OF_TEST) and is_identifier(header)
    return Topic.IDENTIFIER if is_numbering else found
