"""Headers that any plugin's column of these names answers to. Case, spacing and punctuation do not count.

`names.key` reads 년도 as 연도 and yr as year, and `names.Names` drops words of counting such as "no. of" and 수량.
"""

SYNONYMS = {
    "lot": "lot no, lot number, lot id, lot name, lot code, lot #, test lot, batch, batch no, batch number, "
    "로트, 로트 번호, 로트명, 로트 no, lot 번호, 롯트, 롯트 번호, 로트 넘버, 제조 로트, 시험 로트, 탄약 로트",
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
    "years stored, age years, age in years, age at test, 저장 기간, 저장 연수, 경과 연수, 보관 기간",
    "tested": "samples, sample size, sample count, tests, trials, 시료 수, 시료 수량, 시험 수, 시험 수량, 시험 발수, "
    "시험 시료 수, 시료 크기, 표본 수, 표본 크기, 검사 수량",
    "failed": "fail, fails, failure, failures, defectives, defective, 불량 수, 불량 수량, 불량, 실패 수, 실패, "
    "불합격 수, 불합격, 고장 수",
    "passed": "pass, passes, success, successes, 성공 수, 성공, 합격 수, 합격, 양품 수, 양품, 정상 수, 양호 수",
    "failures": "failure count, 고장 수, 고장 건수, 고장 횟수, 고장",
    "critical": "crit, critical defect, critical defects, critical failures, "
    "치명, 치명 결함, 치명적 결함, 치명 결점, 치명적 결점, 치명 불량",
    "major": "major defect, major defects, major failures, 중결함, 중결점, 중불량",
    "minor": "minor defect, minor defects, minor failures, 경결함, 경결점, 경불량",
    "quantity": "qty, stock, in stock, stock quantity, quantity in stock, on hand, "
    "수량, 재고, 재고량, 재고 수량, 보유량, 보유 수량, 저장량, 저장 수량, 생산 수량, 생산량",
    "lots": "lot count, 로트 수, 저장 로트 수, 보유 로트 수",
    "date": "일자, 날짜, 일시, 연월일",
    "period": "기간",
    "value": "measurement, measured value, 값, 측정값, 측정치",
    "sd": "standard deviation, std dev, stdev, 표준 편차",
    "source": "data source, 출처, 자료 출처",
}

LOOSE_SYNONYMS = {
    "tested": "n, sample, fired, 시료",
    "failed": "ng, defects, 결함 수",
    "passed": "ok, 정상, 양호, 정상 작동",
    "major": "maj, 중",
    "minor": "경",
    "hit": "pass/fail, success, 판정, 합격/불합격, 합격 여부, 성공 여부, 명중/불명중, 시험 결과",
    "manufacture_year": "dom, yom, mfg, mfd",
    "failures": "failed, fails",
    "period": "year, 연도",
}
"""These count only where no other header names the column."""

ITEM_HEADERS = (
    "item, item name, nomenclature, model, nsn, stock number, dodic, "
    "품목, 품목명, 품명, 탄종, 모델, 재고 번호"
)
"""A column that says which item a lot is of. No analysis reads it, so it should hold one value."""
