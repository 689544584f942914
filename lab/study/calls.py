"""The methods that a thread went through in one step, as a tree and as text."""

from dataclasses import dataclass, field
from itertools import groupby

from lab.study.points import EXIT, Points
from lab.study.state import Frame

# A class's layer, by a part of its name. The rest are locks and synchronizers.
LAYERS = {
    "AbstractQueuedSynchronizer": 1,
    "Executor": 3,
    "Future": 3,
    "ForkJoin": 3,
    "Queue": 2,
    "Deque": 2,
    "Barrier": 2,
}
MAX_LENGTH = 1500


@dataclass
class Call:
    number: int
    inner: list["Call"] = field(default_factory=list)
    # Whether it was entered in an earlier step, and whether it has not been left yet.
    resumed: bool = False
    is_open: bool = True


def tree_of(frame: Frame, thread: str) -> list[Call]:
    path = [Call(-1)]
    for number in frame.before.open_calls(thread):
        path[-1].inner.append(Call(number, resumed=True))
        path.append(path[-1].inner[-1])
    for event in frame.state.of("calls", thread):
        if event & EXIT:
            path.pop().is_open = False
        else:
            path[-1].inner.append(Call(event // 4))
            path.append(path[-1].inner[-1])
    return path[0].inner


def layer_of(call: Call, points: Points) -> int:
    owner = points.names[call.number][0].partition("#")[0]
    if owner.endswith("DelayedWorkQueue"):
        return 2
    return next((layer for part, layer in LAYERS.items() if part in owner), 1)


def summarise(frame: Frame, thread: str, points: Points, everything: bool = False) -> str:
    """A call into a lower layer, such as a pool's into its lock, is shown without what it calls."""
    state = frame.state
    paused = "PAUSED" in (state.threads.get(thread), frame.before.threads.get(thread))

    def show(calls: list[Call], top: int) -> str:
        parts = []
        for call in calls:
            layer = layer_of(call, points)
            unfolded = everything or layer >= top or paused and (call.is_open or call.resumed)
            inner = show(call.inner, max(top, layer)) if unfolded else ""
            text = points.label(call.number)
            parts.append(f"{text}({inner}{')' * (not call.is_open)}" if inner else text)
        counts = [(text, len(list(same))) for text, same in groupby(parts)]
        return ", ".join(text + (f" ×{count}" if count > 1 else "") for text, count in counts)

    tree = tree_of(frame, thread)
    text = "… " * tree[0].resumed + show(tree, 0) + " …" * tree[-1].is_open
    limit = MAX_LENGTH // 5 if state.threads.get(thread) == "SPINNING" else MAX_LENGTH
    return text if everything or len(text) <= limit else text[:limit] + " … and more"
