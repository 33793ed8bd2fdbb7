"""Fuzzes one target with atheris, starting from the test suite's own samples.

Usage: python tests/fuzz/run.py parser|compiler|readers FOLDER [SECONDS]

The corpus, and one input for each distinct failure, go in FOLDER.
"""

import os
import sys
import traceback
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parent.parent))


def seeds(target):
    import schedules
    from compiler import test_errors
    from market import test_bank, test_data_files
    from syntax import test_typed_text
    from tables import reports, test_schedules

    from support import PATTERNS, REAL_BONDS

    if target == "readers":
        yield from test_data_files.SAME_SERIES.values()
        yield from (test_data_files.CALENDAR, "bond;price\nA;99,5", "date,kind\n2030-01-01,holiday")
        yield from (test_bank.envelope(rows) for rows in test_bank.ROWS.values())
        forms = (schedules.as_json, schedules.as_csv, schedules.as_xml)
        yield from (form(schedules.VARIED) for form in forms)
        yield from test_schedules.SAME_BOND.values()
        yield from reports.REPORTS.values()
        yield '{"yearyields": [{"tradedate": "2024-01-16", "period": 0.25, "value": 15}]}'
        yield (
            "Начало;Окончание;Дата выплаты;Ставка;Погашение;Оферта;Валюта\n"
            "16.01.2024;16.04.2024;16.07.2024;14,5;;100;USD\n"
            "16.04.2024;16.07.2024;16.07.2024;14,5;1000;;USD\n"
            "Дата оферты;Цена\n19.05.2024;995\n"
        )
        return
    for path in (*REAL_BONDS, *PATTERNS):
        yield "\n".join(line for line in path.read_text("utf-8").splitlines() if line[:1] != "#")
    typed = (Path(__file__).parent.parent / "wording/lines.tsv").read_text("utf-8").splitlines()
    yield from (line.partition("\t")[0] for line in typed)
    yield from test_typed_text.SAVED.values()
    yield from (text.replace("‸", "") for text, _ in test_errors.CASES)


def main(target, folder, seconds="600"):
    corpus = Path(folder) / target
    corpus.mkdir(parents=True, exist_ok=True)
    os.environ["KUPON_DATA"] = f"{folder}/data"
    with atheris.instrument_imports(include=["kupon"]):
        from fuzz import targets

        import kupon
        from kupon.syntax.vocabulary import KEYWORDS, NAMES

        for name in kupon.__all__:
            getattr(kupon, name)
    for number, seed in enumerate(seeds(target)):
        (corpus / f"seed-{number}").write_bytes(seed if isinstance(seed, bytes) else seed.encode())
    words = Path(folder) / "words.dict"
    words.write_text("".join(f'" {word} "\n' for word in (*KEYWORDS, *NAMES)))

    def run_one(data):
        try:
            getattr(targets, target)(data)
        except Exception as error:  # Keep going, so that one run finds every kind of failure.
            frame = traceback.extract_tb(error.__traceback__)[-1]
            name = f"{target}-{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
            if not (finding := Path(folder) / name).exists():
                finding.write_bytes(data)
                traceback.print_exc()

    options = [f"-max_total_time={seconds}", f"-dict={words}", f"-artifact_prefix={folder}/"]
    atheris.Setup([sys.argv[0], str(corpus), "-timeout=120", *options], run_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
