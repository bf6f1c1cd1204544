"""Measures the default model beside ONNX Runtime, each on one thread: `compare.py PATH_OF_THE_EMBED_EXAMPLE`.

Both tokenise, embed and pool the same texts, in turns. The time is CPU time, so other work on the machine counts little.
ONNX Runtime gets the same 32-bit weights, and whichever batch size suits it best. It fails below 0.7 times that rate.
"""

import json
import random
import subprocess
import sys
import time
from pathlib import Path

import numpy
import onnxruntime
import psutil
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer

NAME = "all-MiniLM-L6-v2"
ROUNDS = 3
LEAST_RATIO = 0.7


def download(repository, revision, *files):
    return [hf_hub_download(repository, file, revision=revision) for file in files]


tokenizer_file, _ = download(
    f"sentence-transformers/{NAME}", "1110a243fdf4706b3f48f1d95db1a4f5529b4d41", "tokenizer.json", "model.safetensors"
)
(graph,) = download(f"Xenova/{NAME}", "751bff37182d3f1213fa05d7196b954e230abad9", "onnx/model.onnx")
tokenizer = Tokenizer.from_file(tokenizer_file)
tokenizer.enable_truncation(256)
tokenizer.enable_padding()
options = onnxruntime.SessionOptions()
options.intra_op_num_threads = options.inter_op_num_threads = 1
session = onnxruntime.InferenceSession(graph, options)

child = psutil.Popen([sys.argv[1], NAME, Path(tokenizer_file).parent], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
child.stdout.readline()


def child_seconds():
    return sum(child.cpu_times()[:2])


def ours(texts, batch):
    start, vectors = child_seconds(), []
    for at in range(0, len(texts), batch):
        print(json.dumps(texts[at : at + batch]), file=child.stdin, flush=True)
        vectors += json.loads(child.stdout.readline())[1]
    return child_seconds() - start, numpy.array(vectors)


def theirs(texts, batch):
    start, vectors = time.process_time(), []
    for at in range(0, len(texts), batch):
        encoded = tokenizer.encode_batch(texts[at : at + batch])
        ids, mask = numpy.array([it.ids for it in encoded]), numpy.array([it.attention_mask for it in encoded])
        states = session.run(None, {"input_ids": ids, "attention_mask": mask, "token_type_ids": 0 * ids})[0]
        sums = (mask[:, None, :].astype("float32") @ states)[:, 0]
        vectors += list(sums / numpy.linalg.norm(sums, axis=1, keepdims=True))
    return time.process_time() - start, numpy.array(vectors)


print(f"Loading takes {child_seconds() * 1000:.0f} ms. ONNX Runtime is {onnxruntime.__version__}.")
print("| Texts | Tokens | Coterie, texts/s | ONNX Runtime, texts/s | Ratio | Largest difference |\n|---|---|---|---|---|---|")
words = [word for word in (Path(__file__).parents[3] / "docs/getting-started.md").read_text().split() if word.isalpha()]
random.seed(1)
ratios = []
for label, count, length, batches in [
    ("Questions, one at a time", 200, 10, [1]),
    ("Short messages", 128, 32, [1, 8, 32]),
    ("Passages", 48, 110, [1, 8]),
    ("The longest texts", 24, 300, [1, 8]),
]:
    texts = [" ".join(random.choices(words, k=length)) for _ in range(count)]
    rounds = [(ours(texts, batches[-1]), [theirs(texts, batch) for batch in batches]) for _ in range(ROUNDS)]
    our_seconds, our_vectors = min((it for it, _ in rounds), key=lambda it: it[0])
    their_seconds, their_vectors = min((it for _, runs in rounds for it in runs), key=lambda it: it[0])
    tokens = sum(len(tokenizer.encode(text).ids) for text in texts) / count
    ratios.append(their_seconds / our_seconds)
    rates = f"{count / our_seconds:.0f} | {count / their_seconds:.0f} | {ratios[-1]:.2f}"
    print(f"| {label} | {tokens:.0f} | {rates} | {abs(our_vectors - their_vectors).max():.0e} |", flush=True)
print(f"The process holds {child.memory_info().rss / 1e6:.0f} MB.")
child.communicate()
if min(ratios) < LEAST_RATIO:
    sys.exit(f"That is below {LEAST_RATIO} times ONNX Runtime's rate.")
