"""Writes the same few texts as PDFs, with each maker that this machine has: make.py DIR."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

LATIN = (
    "The office's infrastructure committee affirmed that responsibilities for international telecommunications "
    "are difficult to define efficiently. Größere Übungen für München: café, déjà vu, mañana. In 2031, 1,250 flats "
    "were well-kept, notwithstanding extraordinarily uncharacteristic misunderstandings. "
)
SCRIPTS = {
    "latin": (LATIN, "DejaVu Serif"),
    "russian": ("Квартальный отчёт о бюджете утверждён советом директоров. Η επιτροπή ενέκρινε τον προϋπολογισμό. ", "DejaVu Sans"),
    "chinese": ("季度预算报告已经由董事会批准，明年的工作计划将在会议上讨论。", "Noto Sans CJK SC"),
    "japanese": ("四半期の予算報告書は取締役会で承認されました。来年の計画はミーティングで話し合います。", "Noto Serif CJK JP"),
    "korean": ("분기 예산 보고서가 이사회에서 승인되었습니다. 내년 계획은 회의에서 논의합니다. ", "Noto Sans CJK KR"),
    "hebrew": ("דוח התקציב הרבעוני אושר על ידי הדירקטוריון בשנת 2031 ברוב גדול. ", "DejaVu Sans"),
    "arabic": ("وافق مجلس الإدارة على تقرير الميزانية في اجتماع الأمس. ", "DejaVu Sans"),
}
PROSE = ("\n\n" + LATIN * 4) * 14


def run(*command: str) -> None:
    if shutil.which(command[0]):
        subprocess.run(command, check=True, capture_output=True)
    else:
        print(f"{command[0]} is not installed, and was left out")


def write(name: str, text: str) -> str:
    Path(name).write_text(text, encoding="utf-8")
    return name


def from_pages() -> None:
    for name, (text, font) in SCRIPTS.items():
        cells = "".join(f"<td>{word}</td>" for word in text.split()[:4])
        page = (
            f'<!doctype html><meta charset="utf-8"><body dir="auto" style="font-family: \'{font}\'"><h1>{text[:12]}</h1>'
            f'<div style="columns: 2; text-align: justify">{f"<p>{text * 4}</p>" * 12}</div>'
            f'<table border="1"><tr>{cells}</tr></table><ul><li><b>{text}</b></li><li><i>{text}</i></li></ul>'
        )
        run("soffice", "--headless", "--convert-to", "pdf:writer_web_pdf_Export", write(f"libreoffice-{name}.html", page))
        to = f"--print-to-pdf=chromium-{name}.pdf"
        run("chromium", "--headless", "--no-sandbox", "--disable-background-networking", to, write("page.html", page))


def from_tex() -> None:
    preambles = {
        "pdflatex-plain": r"\documentclass{article}",
        "pdflatex-columns": r"\documentclass[twocolumn]{article}\usepackage[T1]{fontenc}\usepackage{lmodern,microtype}",
        "pdflatex-times": r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{mathptmx}",
        "xelatex-columns": r"\documentclass[twocolumn]{article}\usepackage{fontspec}",
    }
    for name, preamble in preambles.items():
        source = write(f"{name}.tex", rf"{preamble}\begin{{document}}\section{{Report}}{PROSE}\end{{document}}")
        run(name.split("-")[0], "-interaction=batchmode", source)


def from_others() -> None:
    if shutil.which("groff"):
        source = ".PP\n" + PROSE.replace("\n\n", "\n.PP\n")
        made = subprocess.run(["groff", "-ms", "-k", "-Tpdf"], input=source.encode(), capture_output=True, check=True)
        Path("groff.pdf").write_bytes(made.stdout)
    for source in ("pdflatex-columns", "chromium-chinese"):
        run("gs", "-q", "-sDEVICE=pdfwrite", "-o", f"ghostscript-{source}.pdf", f"{source}.pdf")
        run("pdftocairo", "-pdf", f"{source}.pdf", f"cairo-{source}.pdf")


if __name__ == "__main__":
    os.makedirs(sys.argv[1], exist_ok=True)
    os.chdir(sys.argv[1])
    for make in (from_pages, from_tex, from_others):
        make()
