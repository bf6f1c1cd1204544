"""The share of pdftotext's words that Coterie finds in each PDF: compare.py COTERIE PDF..."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unicodedata
from collections import Counter
from pathlib import Path


def words(text: str) -> Counter[str]:
    """Each Chinese or Japanese character counts as a word. A word that was broken at a line's end counts whole."""
    text = re.sub(r"(?<=\w)[-\u00ad\u2010]\s*\n\s*(?=\w)", "", unicodedata.normalize("NFKC", text).lower())
    return Counter(re.findall(r"[\u3040-\u9fff]|[^\W_\u3040-\u9fff]+", text))


def compare(program: str, paths: list[str], home: str) -> None:
    def coterie(*arguments: str) -> dict:
        environment = dict(os.environ, COTERIE_HOME=f"{home}/data", COTERIE_KEY_FILE=f"{home}/key")
        return json.loads(subprocess.run([program, "--json", *arguments], env=environment, capture_output=True).stdout)

    coterie("init", "--name", "Reader")
    counts = []
    for path in paths:
        coterie("export", "--out", f"{home}/item.json", coterie("file", "add", path)["id"])
        ours = words(json.loads(Path(home, "item.json").read_text())["items"][0]["fields"].get("text", ""))
        theirs = words(subprocess.run(["pdftotext", path, "-"], capture_output=True).stdout.decode())
        counts.append(((ours & theirs).total(), theirs.total()))
        print(f"{counts[-1][0] / counts[-1][1]:.3f} of {counts[-1][1]:6} {Path(path).name}", flush=True)
    print(f"{sum(found for found, _ in counts) / sum(all for _, all in counts):.3f} of all the words")
    print(f"{sum(found / all for found, all in counts) / len(counts):.3f} in the mean of {len(counts)} files")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare(sys.argv[1], sys.argv[2:], scratch)
