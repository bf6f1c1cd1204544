"""Writes reference.json: what sentence-transformers makes of some awkward texts. Its arguments are the models' names."""

import json
import sys
from pathlib import Path

from sentence_transformers import SentenceTransformer

# Each is a text, and how many times it is repeated.
TEXTS = [
    ("What did we decide about the venue?", 1),
    ("", 1),
    (" \t\r\n\u00a0\u3000", 1),
    ("Crème brûlée, cafe\u0301, Straße, İstanbul, ΟΔΟΣ, Ёлка, Việt Nam, ﬁne ½ Ａ²", 1),
    ("会場はどこに決めましたか。我们决定了场地，한국어 ｶﾞｷﾞ 𠀀𠀁", 1),
    ("مَرْحَبًا بالعالم שָׁלוֹם नमस्ते दुनिया สวัสดีครับ", 1),
    ("Party🎉🎉 👩‍👩‍👧 ❤️ 🇫🇷 👍🏽 \U0010fffd\U000e0041", 1),
    ("a\0b\x0bc\x85d\u200be\u00adf\ufffdg\u2028h ▁i▁▁j ##k", 1),
    ("fn main() { let camelCase_x = a[0]+1.5e3; } // C++ “don’t” — https://example.com/?q=1", 1),
    ("one[SEP]two [MASK] [cls] <s>three</s> <mask> <unk>", 1),
    ("x", 100),
    ("x", 101),
    ("The unaffordable venue was rebooked. ", 20000),
    ("会場", 50000),
]

reference = {}
for name in sys.argv[1:]:
    model = SentenceTransformer(f"sentence-transformers/{name}", device="cpu")
    reference[name] = [
        {
            "text": text,
            "times": times,
            "tokens": model.tokenizer(text * times, truncation=True, max_length=model.max_seq_length)["input_ids"],
            "start": [round(float(x), 6) for x in model.encode(text * times, normalize_embeddings=True)[:24]],
        }
        for text, times in TEXTS
    ]
Path(__file__).with_name("reference.json").write_text(json.dumps(reference).replace("}, {", "},\n{") + "\n")
