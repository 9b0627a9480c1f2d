"""Parses random sentences under some grammars and under random ones, with rhetor and with NLTK's Viterbi parser.

usage: against_nltk.py RHETOR WORK_FOLDER GRAMMAR...
"""

import json
import math
import random
import subprocess
import sys
from pathlib import Path

import nltk

rhetor, work, *paths = sys.argv[1:]
rng = random.Random(1)


def random_grammar() -> str:
    lines = []
    for parent in "SABC":
        parts = [*"SABC", "'x'", "'y'", "'z'"]
        sides = {" ".join(rng.choices(parts, k=rng.randint(1, 4))) for _ in range(4)} | {
            rng.choice(parts[4:])
        }
        weights = [rng.uniform(0.2, 1) for _ in sides]
        rules = (
            f"{side} [{weight / sum(weights):.6f}]"
            for side, weight in zip(sorted(sides), weights, strict=True)
        )
        lines.append(f"{parent} -> {' | '.join(rules)}")
    return "\n".join(lines)


def sentence(grammar: nltk.PCFG) -> list[str]:
    """Words that the grammar derives, cut short if they run on, and now and then shuffled."""
    words, pending = [], [grammar.start()]
    while pending and len(words) < 10 and len(pending) < 50:
        symbol = pending.pop()
        if isinstance(symbol, str):
            words.append(symbol)
        else:
            rules = grammar.productions(lhs=symbol)
            pending.extend(reversed(rng.choices(rules, [rule.prob() for rule in rules])[0].rhs()))
    return rng.sample(words, len(words)) if rng.random() < 0.2 else words


def run(grammar: str, words: list[list[str]], form: str) -> str:
    path = Path(work) / "grammar"
    path.write_text(grammar, encoding="utf-8")
    command = [rhetor, "syntax", "--grammar", path, "--format", form]
    text = "\n".join(map(" ".join, words))
    return subprocess.run(command, input=text, capture_output=True, check=True, encoding="utf-8").stdout


same = tied = flat = 0
for source in [Path(path).read_text(encoding="utf-8") for path in paths] * 5 + [
    random_grammar() for _ in range(25)
]:
    grammar = nltk.PCFG.fromstring(source)
    scores = {(rule.lhs(), rule.rhs()): math.log(rule.prob()) for rule in grammar.productions()}
    sentences = [words for words in (sentence(grammar) for _ in range(12)) if words]
    results = json.loads(run(source, sentences, "json"))["sentences"]
    for words, result, brackets in zip(
        sentences, results, run(source, sentences, "ptb").splitlines(), strict=True
    ):
        want, got = next(nltk.ViterbiParser(grammar).parse(words), None), nltk.Tree.fromstring(brackets)
        assert result["flat"] == (want is None), (source, words)
        if want is None:
            flat += 1
            continue
        # A tree that is one tagged word stands under ROOT. One that differs from NLTK's must be as probable.
        got = got[0] if got.label() == "ROOT" else got
        for score in (
            result["log_probability"],
            sum(scores[rule.lhs(), rule.rhs()] for rule in got.productions()),
        ):
            assert abs(score - math.log(want.prob())) < 1e-3, (source, words)
        is_same = got.productions() == nltk.Tree.convert(want).productions()
        same, tied = same + is_same, tied + (not is_same)
assert same > 200 and flat > 10
print(f"as in NLTK: {same} trees the same, {tied} tied in probability, {flat} sentences with no parse")
