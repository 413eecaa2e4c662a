"""Downloads a small Llama model, and writes it for llama.cpp with 8-bit weights.

Usage: model.py NAME FILE
"""

import json
import sys

import gguf
import numpy as np
from huggingface_hub import hf_hub_download

name, path = sys.argv[1:]
config, tokenizer = (json.load(open(hf_hub_download(name, file))) for file in ["config.json", "tokenizer.json"])
heads, shared_heads = config["num_attention_heads"], config["num_key_value_heads"]

out = gguf.GGUFWriter(path, "llama")
out.add_block_count(config["num_hidden_layers"])
out.add_context_length(config["max_position_embeddings"])
out.add_embedding_length(config["hidden_size"])
out.add_feed_forward_length(config["intermediate_size"])
out.add_head_count(heads)
out.add_head_count_kv(shared_heads)
out.add_rope_freq_base(config["rope_theta"])
out.add_layer_norm_rms_eps(config["rms_norm_eps"])
out.add_file_type(gguf.LlamaFileType.MOSTLY_Q8_0)

vocabulary = tokenizer["model"]["vocab"]
special = {token["content"] for token in tokenizer["added_tokens"]}
tokens = sorted(vocabulary, key=vocabulary.get)
out.add_tokenizer_model("gpt2")
out.add_tokenizer_pre("smollm")
out.add_token_list(tokens)
out.add_token_types([gguf.TokenType.CONTROL if token in special else gguf.TokenType.NORMAL for token in tokens])
out.add_token_merges([pair if isinstance(pair, str) else " ".join(pair) for pair in tokenizer["model"]["merges"]])
out.add_bos_token_id(config["bos_token_id"])
out.add_eos_token_id(config["eos_token_id"])
out.add_add_bos_token(False)

# NumPy has no bfloat16, so the safetensors package cannot give these to it.
data = np.memmap(hf_hub_download(name, "model.safetensors"), mode="r")
start = 8 + int(data[:8].view("<u8")[0])
names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config["num_hidden_layers"])
for key, entry in json.loads(bytes(data[8:start])).items():
    if key == "__metadata__":
        continue
    assert entry["dtype"] == "BF16", key
    first, end = entry["data_offsets"]
    weights = (data[start + first : start + end].view("<u2").astype("<u4") << 16).view("<f4").reshape(entry["shape"])
    # llama.cpp rotates neighbouring rows of a head, and the original its two halves.
    if count := {"q_proj": heads, "k_proj": shared_heads}.get(key.split(".")[-2]):
        weights = weights.reshape(count, 2, -1, weights.shape[1]).swapaxes(1, 2).reshape(weights.shape)
    kind = gguf.GGMLQuantizationType.Q8_0 if weights.ndim == 2 else gguf.GGMLQuantizationType.F32
    out.add_tensor(names.get_name(key, try_suffixes=[".weight"]), gguf.quantize(weights, kind), raw_dtype=kind)

out.write_header_to_file()
out.write_kv_data_to_file()
out.write_tensors_to_file()
out.close()
