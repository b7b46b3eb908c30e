"""A text agent: gives the prompt on standard input to a language model, and prints its reply.

A local model runs through `transformers`. With --url, `openai` asks a server instead.
"""

import argparse
import os
import sys
import zlib
from typing import Any

KEY = "FABO_MODEL_KEY"
# A server's tokenizer is unknown. Prose and code take about three bytes a token, so this errs
# on the safe side.
BYTES_PER_TOKEN = 2
# Twice what prose takes, since models overrun the length that they are given.
TOKENS_PER_WORD = 3
# Enough for agents and retries to differ, and little enough for a small model to stay on topic.
TEMPERATURE = 0.7
# Without --max-tokens a reply gets this part of the context, since the critic must read several.
REPLY_SHARE = 8
# Servers refuse a limit above their own, and few have a lower one than this.
LONGEST_REPLY = 4096
# Anything shorter is a placeholder such as "none", which a reply may well contain.
SHORTEST_KEY = 8


def with_limit(prompt: str, context: int, options: argparse.Namespace) -> tuple[str, int]:
    """The prompt with a warning of the reply's limit, and that limit in tokens."""
    limit: int = options.max_tokens or min(context // REPLY_SHARE, LONGEST_REPLY)
    return f"{prompt}\nUse at most {limit // TOKENS_PER_WORD} words.\n", limit


def check_fit(size: int, limit: int, context: int, about: str = "") -> None:
    if size + limit > context:
        raise ValueError(
            f"a prompt of {about}{size} tokens and a reply of up to {limit} exceed the context "
            f"of {context} tokens"
        )


def ask_local(prompt: str, options: argparse.Namespace) -> tuple[str, bool]:
    """The reply, and whether the token limit cut it off."""
    import torch
    import transformers

    transformers.logging.disable_progress_bar()
    config = transformers.AutoConfig.from_pretrained(options.model)
    tokenizer = transformers.AutoTokenizer.from_pretrained(options.model)
    stated = getattr(config.get_text_config(), "max_position_embeddings", None)
    context = options.context or stated or tokenizer.model_max_length
    prompt, limit = with_limit(prompt, context, options)
    if tokenizer.chat_template:
        chat = [{"role": "user", "content": prompt}]
        inputs = tokenizer.apply_chat_template(
            chat, add_generation_prompt=True, return_dict=True, return_tensors="pt"
        )
    else:
        inputs = tokenizer(prompt, return_tensors="pt")
    size = inputs["input_ids"].shape[1]
    check_fit(size, limit, context)

    # Only a decoder's output begins with the prompt; the other kind's has one start token.
    kind, start = transformers.AutoModelForCausalLM, size
    if config.is_encoder_decoder:
        kind, start = transformers.AutoModelForSeq2SeqLM, 1
    # Most processors only emulate 16-bit arithmetic.
    device, dtype = ("cuda", "auto") if torch.cuda.is_available() else ("cpu", "float32")
    model = kind.from_pretrained(options.model, dtype=dtype).to(device)
    transformers.set_seed(zlib.crc32(options.seed.encode()))
    reply = model.generate(
        **inputs.to(device),
        max_new_tokens=limit,
        do_sample=True,
        temperature=TEMPERATURE,
    )[0][start:]
    print(f"{size} tokens in, {len(reply)} out", file=sys.stderr)
    return tokenizer.decode(reply, skip_special_tokens=True), len(reply) >= limit


def ask_server(prompt: str, options: argparse.Namespace, key: str) -> tuple[str, bool]:
    """The reply, and whether the server cut it off."""
    if not options.context:
        raise ValueError("--url needs --context, since a server may cut a prompt silently")
    prompt, limit = with_limit(prompt, options.context, options)
    check_fit(len(prompt.encode()) // BYTES_PER_TOKEN, limit, options.context, "about ")
    import openai

    # Without a key of ours, the client would send OPENAI_API_KEY to whatever address this is.
    client = openai.OpenAI(base_url=options.url, api_key=key or "none", timeout=None)
    create = client.chat.completions.create
    chat: Any = [{"role": "user", "content": prompt}]
    # Some servers ignore the limit under its newer name, and some models refuse the older.
    try:
        answer = create(
            model=options.model, messages=chat, max_tokens=limit, temperature=TEMPERATURE
        )
    except openai.BadRequestError as error:
        if error.param not in ("max_tokens", "temperature"):
            raise
        answer = create(model=options.model, messages=chat, max_completion_tokens=limit)
    if usage := answer.usage:
        print(f"{usage.prompt_tokens} tokens in, {usage.completion_tokens} out", file=sys.stderr)
    choice = answer.choices[0]
    return choice.message.content or "", choice.finish_reason != "stop"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", required=True, help="a name on the hub or server, or a folder")
    parser.add_argument("--url", help=f"an OpenAI-compatible server; its key is in ${KEY}")
    parser.add_argument("--context", type=int, help="tokens that prompt and reply may take in all")
    parser.add_argument("--max-tokens", type=int, help="the longest reply")
    parser.add_argument("--seed", default="", help="any text; it fixes a local model's reply")
    options = parser.parse_args()
    key = os.environ.get(KEY, "").strip()

    def hidden(text: str) -> str:
        return text.replace(key, f"${KEY}") if len(key) >= SHORTEST_KEY else text

    try:
        prompt = sys.stdin.buffer.read().decode()
        reply, cut = ask_server(prompt, options, key) if options.url else ask_local(prompt, options)
    except Exception as error:
        # No such error is the model's fault, and any may quote the key.
        why = hidden(str(error))
        if isinstance(error, ImportError):
            why += f": install {'openai' if options.url else 'torch and transformers'} with pip"
        # This stops the search, uses up no retry and blames no idea.
        print(f"\nrefused: {options.url or options.model}:", *why.split(), file=sys.stderr)
        return os.EX_CONFIG
    ending = "CUT OFF" if cut else "FINISHED"
    sys.stdout.buffer.write(f"{hidden(reply)}\n=== {ending} ===\n".encode())
    return 0


if __name__ == "__main__":
    sys.exit(main())
