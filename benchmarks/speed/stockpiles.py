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


def inspection(size: int, folder: Path) -> dict[str, Any]:
    random = np.random.default_rng(4)
    table = {
        "lot": [f"SYN-{n:05}" for n in range(size)],
        "manufacture_year": random.integers(1990, 2020, size),
        "date": np.datetime64("2023-01-01") + random.integers(0, 700, size),
        "lot_size": random.integers(500, 20_000, size),
        "sample_size": random.choice([50, 30], size, p=[0.95, 0.05]),
        "critical": random.binomial(1, 0.002, size),
        "major": random.binomial(30, 0.02, size),
        "minor": random.binomial(30, 0.05, size),
    }
    pd.DataFrame(table).to_csv(folder / "data.csv", index=False)
    plan = {"sample_size": 50, "accept_major": 1, "accept_minor": 3}
    return {"plugin": "inspection", "data": "data.csv", **plan}


def measured(size: int, folder: Path) -> dict[str, Any]:
    """Ten readings of each lot."""
    random = np.random.default_rng(5)
    age = random.integers(5, 36, size)
    mean = random.normal(4.55 + 0.025 * age, 0.06)
    table = {
        "lot": np.repeat([f"SYN-{n:05}" for n in range(size)], 10),
        "manufacture_year": np.repeat(2024 - age, 10),
        "test_year": 2024,
        "value": random.normal(np.repeat(mean, 10), 0.12).round(2),
    }
    pd.DataFrame(table).to_csv(folder / "data.csv", index=False)
    limits = {"lower_limit": 4.0, "upper_limit": 5.5, "required_share": 0.9}
    return {"plugin": "measured", "data": "data.csv", **limits}
