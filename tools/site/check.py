"""What must hold between the port, the JDK and the finished site."""

import os
import re
from fnmatch import fnmatchcase
from functools import cache
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from tools.alignment.outline import member_at
from tools.alignment.ports import Port, idle_reasons, of_the_package, share, unexplained_statements
from tools.lib.java_tags import Omission, Tag, read_omissions
from tools.site.jdk import Jdk, outermost
from tools.site.sides.notes import JDK8, jdk8_notes, rewritten_since_jdk8

LEAST_SHARE = 0.9
# More of these classes' Java only casts, tests for null what cannot be, or repeats itself for each
# type. Each group has a share of its own, so that it neither meets the others' by proxy nor lowers
# it.
LEAST_SHARES_OF_GROUPS = {
    ("CompletableFuture", "CountedCompleter", "ForkJoin", "Recursive", "ThreadLocalRandom"): 0.8,
    ("Exchanger", "Phaser", "StampedLock"): 0.8,
    ("Atomic", "ConcurrentHashMap", "CopyOnWrite", "Double", "Long", "Striped64"): 0.6,
}


def misplaced_tags(tags: list[Tag]) -> list[str]:
    return [f"{tag.path}:{tag.line}: no member follows this tag" for tag in tags
            if not member_at(tag)]


def against_jdk(tags: list[Tag], ports: dict[str, Port], jdk: Jdk) -> list[str]:
    """Every tag has its Java, and every Java member and statement is accounted for."""
    problems = unresolved_tags(tags, jdk) + unaccounted_members(tags, read_omissions(), jdk)
    every = list(ports.values())
    problems += unexplained_statements(every) + idle_reasons(every)
    return problems + low_share(of_the_package(every, jdk))


def low_share(ports: list[Port]) -> list[str]:
    problems = []
    groups = [([port for port in ports if port.name.startswith(names)], least)
              for names, least in LEAST_SHARES_OF_GROUPS.items()]
    grouped = {port for group, _ in groups for port in group}
    for group, least in ([port for port in ports if port not in grouped], LEAST_SHARE), *groups:
        partnered, count = share(group)
        if partnered < least * count:
            problems.append(f"only {partnered} of {count} Java statements have a partner, which is "
                            f"under {least:.0%}")
    return problems


def stale_jdk8_notes(tags: list[Tag], jdk8: Jdk | None) -> list[str]:
    """With JDK 8's sources, also whatever is named otherwise there and has no note."""
    notes, tagged = jdk8_notes(), {tag.name for tag in tags}
    problems = [f"{JDK8}: {name} is not ported" for name in notes if name not in tagged]
    if jdk8:
        problems += [f"{JDK8}: JDK 8 has no {other}" for note in notes.values()
                     for other in note.counterparts if other not in jdk8.members]
        problems += [f"{JDK8} does not say what JDK 8 has in place of {tag.name}" for tag in tags
                     if tag.name not in notes and unresolved_tags([tag], jdk8)
                     and outermost(tag.name) in jdk8.concurrent
                     and not any(fnmatchcase(tag.name, each) for each in rewritten_since_jdk8())]
    return problems


def unresolved_tags(tags: list[Tag], jdk: Jdk) -> list[str]:
    # The compiler gives an enum these methods, and a class its default constructor.
    def is_implicit(name: str) -> bool:
        owner, _, member = name.partition("#")
        default = owner.split(".")[-1] + "()"
        declared = any(each.startswith(f"{owner}#{default[:-1]}") for each in jdk.members)
        return owner in jdk.members and (member == default and not declared or owner == "TimeUnit"
                                         and member in ("values()", "valueOf(String)"))

    return [f"{tag.path}:{tag.line}: the JDK has no {tag.name}" for tag in tags
            if tag.name not in jdk.members and not is_implicit(tag.name)]


def unaccounted_members(tags: list[Tag], omissions: list[Omission], jdk: Jdk) -> list[str]:
    """A method also counts as ported if the one that it overrides is."""
    tagged = {tag.name for tag in tags}
    ported = {outermost(name) for name in tagged} & (jdk.concurrent | {"Thread"})

    def is_accounted_for(name: str) -> bool:
        owner, _, member = name.partition("#")
        owners = jdk.lineage(owner) if "(" in member else [owner]
        return (any(f"{each}#{member}" in tagged for each in owners)
                or any(omission.covers(name) for omission in omissions))

    return [f"{name} has no @java tag, and is not in docs/omissions.md" for name in jdk.members
            if outermost(name) in ported and "#" in name and not is_accounted_for(name)]


def broken_links(out: Path) -> list[str]:
    @cache
    def anchors(page: Path) -> set[str]:
        return set(re.findall(r'\b(?:id|name)="?([^\s">]+)', page.read_text()))

    problems = []
    for page in sorted(out.rglob("*.html")):
        markup = re.sub(r"<script\b([^>]*)>.*?</script>", r"<script\1>", page.read_text(),
                        flags=re.DOTALL)
        for link in set(re.findall(r'<[^>]*\b(?:href|src)="(?![a-z]+:)([^"]+)"', markup)):
            file, _, anchor = unquote(unescape(link)).partition("#")
            target = Path(os.path.normpath(page.parent / file)) if file else page
            if not target.is_file() or anchor and anchor not in anchors(target):
                problems.append(f"{page.relative_to(out)}: the link to {link} is broken")
    return problems
