"""Time and peak memory of reading 50,000 and 500,000 rows: python -m tests.benchmarks.import_logs

Each file is read in a fresh process. Ten times the rows should cost about ten times as much.
"""

import multiprocessing
import tempfile
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from openpyxl import Workbook

from ba_desktop.files.logs import Answers, read_logs

SIZES = 50_000, 500_000
DAYS = 250
START = datetime(2025, 1, 6)


def records(size):
    random = np.random.default_rng(0)
    kg = np.repeat(random.uniform(70, 130, size // DAYS), DAYS) + random.normal(0, 0.5, size)
    steps = random.integers(1000, 15_000, size).tolist()
    for row, weight in enumerate(kg.round(1).tolist()):
        yield f"P{row // DAYS:04}", START + timedelta(row % DAYS), weight, steps[row]


def clean_csv(size, path):
    lines = (f"{id},{day:%Y-%m-%d},{kg},{steps},,\n" for id, day, kg, steps in records(size))
    path.write_text("participant,date,weight_kg,steps,step_goal,visit\n" + "".join(lines))


def german_csv(size, path):
    lines = (
        f"Jörg {id};{day:%d.%m.%Y};{str(kg).replace('.', ',')};{steps:_}\n".replace("_", ".")
        for id, day, kg, steps in records(size)
    )
    path.write_text("Teilnehmer;Datum;Gewicht (kg);Schritte\n" + "".join(lines), "cp1252")


def minute_csv(size, path):
    """The worst case: no two rows share a time."""
    moments = (START + timedelta(minutes=row) for row in range(size))
    lines = (f"1,{moment:%m/%d/%Y %I:%M:%S %p},{moment.minute % 13}\n" for moment in moments)
    path.write_text("Id,ActivityMinute,Steps\n" + "".join(lines))


def xlsx(size, path):
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Log")
    sheet.append(["Participant", "Date", "Weight (kg)", "Steps"])
    for record in records(size):
        sheet.append(record)
    book.save(path)


def measure(path):
    began = time.perf_counter()
    read_logs([path], Answers())
    seconds = time.perf_counter() - began
    tracemalloc.start()
    read_logs([path], Answers())
    return seconds, tracemalloc.get_traced_memory()[1] / 1e6


def main():
    print(
        "| file | 50,000 rows | 500,000 rows | time ratio | memory ratio |\n|---|---|---|---|---|"
    )
    spawn = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder:
        for write in (clean_csv, german_csv, minute_csv, xlsx):
            results = []
            for size in SIZES:
                write(size, path := Path(folder, "log"))
                with ProcessPoolExecutor(1, spawn) as pool:
                    results.append(pool.submit(measure, path).result())
            cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in results]
            ratios = [f"{large / small:.1f}" for small, large in zip(*results, strict=True)]
            print("|", " | ".join([write.__name__, *cells, *ratios]), "|", flush=True)


if __name__ == "__main__":
    main()
