"""Seeded synthetic stockpiles of any size. Each function writes the data and returns its analysis."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd


def fuse(size: int, folder: Path) -> dict[str, Any]:
    random = np.random.default_rng(1)
    year = random.integers(1986, 2011, size)
    failure_rate = np.where(np.isin(year, (1990, 1991)), 0.3, random.beta(8, 192, size))
    table = {
        "lot": [f"SYN-{n:05}" for n in range(size)],
        "manufacture_year": year,
        "test_year": random.choice([2014, 2018, 2022], size),
        "tested": 36,
        "failed": random.binomial(36, failure_rate),
    }
    pd.DataFrame(table).to_csv(folder / "data.csv", index=False)
    return {"plugin": "fuse", "data": "data.csv", "required_reliability": 0.9, "disposal_floor": 0.6}


def propellant(size: int, folder: Path) -> dict[str, Any]:
    random = np.random.default_rng(2)
    age = random.integers(5, 46, size)
    value = 563.9 - random.gamma(0.4313 * age, 1 / 2.5196) + random.normal(0, 0.4, size)
    table = {
        "lot": [f"SYN-{n:05}" for n in range(size)],
        "manufacture_year": 2024 - age,
        "test_year": 2024,
        "value": value.round(2),
    }
    pd.DataFrame(table).to_csv(folder / "data.csv", index=False)
    return {"plugin": "propellant", "data": "data.csv", "reference": 563.9, "max_sd": 1.51}


def rifle(size: int, folder: Path) -> dict[str, Any]:
    random = np.random.default_rng(3)
    pd.DataFrame({"period": range(2010, 2019), "rounds": 40 * size}).to_csv(folder / "data.csv", index=False)
    part = random.zipf(1.4, size) % 80
    records = {
        "date": np.datetime64("2010-01-01") + random.integers(0, 9 * 365, size),
        "part": [f"Part {n}" for n in part],
        "group": [f"Group {n % 7}" for n in part],
        "quantity": random.choice([1, 1, 1, 2], size),
    }
    pd.DataFrame(records).to_csv(folder / "log.csv", index=False)
    settings = {"required_mrbf": 250, "periodic_parts": ["Part 3"]}
    return {"plugin": "rifle", "data": "data.csv", "maintenance": "log.csv", **settings}
