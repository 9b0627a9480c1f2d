"""Weaves the separate conversations of each IRC log back into a channel, as chats for `rhetor train graph`.

usage: interleave.py THREADS.jsonl > CHATS.jsonl

The links have no relations. They teach attachment by mention and time, and where a conversation starts.
"""

import json
import random
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

# A chat ends at a silence of this many seconds.
LONGEST_SILENCE = 1800


@dataclass(frozen=True)
class Post:
    time: int
    order: float
    thread: int
    index: int
    speaker: str
    text: str
    parent: int | None


def posts(thread: dict[str, Any], number: int, rng: random.Random) -> Iterator[Post]:
    """A thread's posts. Its pseudonyms are its own, so they are made unique in the log.

    Times are to the minute; within one, threads are shuffled together and each keeps its order.
    """
    times = list(accumulate((post["time"] for post in thread["posts"]), max))
    moments = sorted((time, rng.random()) for time in times)
    for index, (post, (time, order)) in enumerate(zip(thread["posts"], moments, strict=True)):
        speaker, text = (
            re.sub(r"\buser(\d+)\b", rf"user{number}x\1", post[key]) for key in ("author", "text")
        )
        yield Post(time, order, number, index, speaker, text, post["parent"])


def chat(name: str, channel: list[Post], has_times: bool) -> dict[str, Any]:
    place = {(post.thread, post.index): at for at, post in enumerate(channel)}
    edus = [
        {
            "speaker": post.speaker,
            "text": post.text,
            "time": post.time if has_times else None,
            "conversation": post.thread,
        }
        for post in channel
    ]
    parents = (None if post.parent is None else place.get((post.thread, post.parent)) for post in channel)
    links = [{"x": x, "y": y, "type": ""} for y, x in enumerate(parents) if x is not None]
    return {"id": name, "edus": edus, "relations": links}


def main(path: str) -> None:
    rng = random.Random(1)
    logs: dict[str, list[Post]] = defaultdict(list)
    with open(path, encoding="utf-8") as lines:
        for number, thread in enumerate(map(json.loads, lines)):
            logs[thread["id"].rsplit("-", 1)[0]].extend(posts(thread, number, rng))
    for name, log in logs.items():
        log.sort(key=lambda post: (post.time, post.order))
        cuts = [at for at in range(len(log)) if at == 0 or log[at].time - log[at - 1].time > LONGEST_SILENCE]
        for start, end in zip(cuts, [*cuts[1:], len(log)], strict=True):
            print(json.dumps(chat(f"{name}-{start}", log[start:end], has_times=rng.random() < 0.6)))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
