// Makes the models from the downloaded weights, once, with Ollama's own converter. llama.cpp reads the same file.
import { execFile } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { scratch } from "../conformance/people.js";
import { cached, NARROW, startOllama } from "./servers.js";

if (!existsSync(cached("smol.gguf"))) {
  const path = scratch();
  cpSync(cached("weights"), path(), { recursive: true });
  writeFileSync(path("Modelfile"), "FROM .\nPARAMETER num_thread 1\n");
  const config = JSON.parse(readFileSync(path("config.json")));
  let stop;
  try {
    const { env, request } = await startOllama({ after: (stopping) => (stop = stopping) });
    for (const [name, window] of Object.entries({ smol: config.max_position_embeddings, narrow: NARROW })) {
      writeFileSync(path("config.json"), JSON.stringify({ ...config, max_position_embeddings: window }));
      const create = ["create", name, "--quantize", "q8_0", "--file", path("Modelfile")];
      await promisify(execFile)(cached("ollama/bin/ollama"), create, { env });
    }
    const { modelfile } = await (await request("/api/show", { model: "smol" })).json();
    symlinkSync(modelfile.match(/^FROM (.+)/m)[1], cached("smol.gguf"));
  } finally {
    await stop?.();
  }
}
