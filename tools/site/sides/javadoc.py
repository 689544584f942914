"""The JDK's own commentary on a member: its Javadoc, and a class's design essay."""

import re
from html import escape
from textwrap import dedent

from tools.site.jdk import Jdk, outermost

KEPT_ELEMENTS = set("b caption code dd dl dt em i li ol p pre strong table td th tr ul".split())
BLOCK_TAGS = {"param": "Parameter", "return": "Returns", "throws": "Throws", "see": "See",
              "since": "Since", "author": "Author", "implSpec": "Implementation",
              "implNote": "Note", "apiNote": "Note", "deprecated": "Deprecated"}
INLINE_TAG = re.compile(r"\{@(\w+)[ \n]?")
ESSAY = re.compile(r"^ */\*(?!\*).*?\*/", re.MULTILINE | re.DOTALL)
SHORTEST_ESSAY = 4  # In lines. A shorter comment is a heading between members.


def without_stars(comment: str) -> str:
    inner = comment.strip().removesuffix("*/").lstrip("/*")
    return dedent(re.sub(r"(?m)^[ \t]*\*", "", inner)).strip("\n").rstrip()


def expand_inline_tags(text: str) -> str:
    match = INLINE_TAG.search(text)
    if not match:
        return text
    end, depth = match.end(), 1
    while end < len(text) and depth:
        depth += (text[end] == "{") - (text[end] == "}")
        end += 1
    content = text[match.end():end - 1]
    if match[1] == "inheritDoc":
        shown = "As in the method that it overrides."
    elif match[1].startswith("link"):
        target = re.split(r"\s(?![^(]*\))", content.strip(), maxsplit=1)[0]
        label = content.strip()[len(target):].strip()
        shown = label or f"<code>{escape(target.lstrip('#').replace('#', '.'))}</code>"
    else:
        shown = f"<code>{escape(content).replace('@', '&#64;')}</code>"
    return text[:match.start()] + shown + expand_inline_tags(text[end:])


def as_html(comment: str) -> str:
    """Only plain formatting is kept, since a link would lead out of the site."""
    def element(match: re.Match[str]) -> str:
        name = "h4" if re.fullmatch(r"h\d", match[2]) else match[2].lower()
        return f"<{match[1]}{name}>" if name in KEPT_ELEMENTS | {"h4"} else ""

    html = re.sub(r"<(/?)(\w+)[^>]*>", element, expand_inline_tags(without_stars(comment)))
    description, *tags = re.split(r"(?m)^\s*@(\w+)", html)
    items = "".join(f"<li><b>{BLOCK_TAGS[name]}:</b>{text}</li>"
                    for name, text in zip(tags[::2], tags[1::2]) if name in BLOCK_TAGS)
    return f"<div>{description}</div>" + (f'<ul class="tags">{items}</ul>' if items else "")


def comment_on(name: str, jdk: Jdk) -> str:
    above = "\n".join(jdk.lines(outermost(name))[:jdk.members[name].first - 1]).rstrip()
    comment = above[above.rfind("/*"):] if above.endswith("*/") else ""
    return comment if comment.startswith("/**") else ""


def javadoc_of(name: str, jdk: Jdk) -> str:
    """As HTML, or empty. A method that has no text of its own has that of the one it overrides."""
    owner, _, member = name.partition("#")
    names = [f"{each}#{member}" for each in jdk.lineage(owner)] if "(" in member else [name]
    comments = [comment_on(each, jdk) for each in names if each in jdk.members]
    described = (each for each in comments if each and not re.match(r"/[*\s]*(\{@inh|@)", each))
    comment = next(described, comments[0])
    return as_html(comment) if comment else ""


def essays_of(name: str, jdk: Jdk) -> list[str]:
    """The long comments that stand between a class's members, as plain text."""
    own = jdk.members[name]
    lines = jdk.lines(outermost(name))[own.first - 1:own.last]
    for other in jdk.members_of(name):
        member = jdk.members[other]
        for number in range(member.first, member.last + 1):
            lines[number - own.first] = ""
    return [without_stars(comment) for comment in ESSAY.findall("\n".join(lines))
            if comment.count("\n") >= SHORTEST_ESSAY]
