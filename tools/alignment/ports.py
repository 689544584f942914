"""Each Java member with its port: which statements have a partner, and why the others have none."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, cached_property

from tools.alignment.meaning import Meanings
from tools.alignment.outline import CppMember, belongs_to, definition_of, member_at
from tools.alignment.pairing import Matcher, Pairing
from tools.alignment.statements import Statement, parse_body
from tools.alignment.tokens import Token, after_group, split_at_commas, tokenise
from tools.lib.java_tags import Tag, read_omissions
from tools.site.jdk import Jdk, outermost

PAIRS = re.compile(r"@pairs ((?:\w+=\w+ ?)+)")
OMITS = re.compile(r"@omits ([\w*, ]+): (.*(?:\n\s*/// (?!@).*)*)")
OF_BOTH_ENGINES = "AbstractQueuedSynchronizer"


def omits_in(comments: str) -> list[tuple[str, str]]:
    return [(names, re.sub(r"\n\s*///", "", reason)) for names, reason in OMITS.findall(comments)]


def java_method(name: str, jdk: Jdk) -> tuple[list[str], list[Statement]]:
    """Its parameters and statements. Anything but a method with a body has neither."""
    if "(" not in name or name not in jdk.members:
        return [], []
    member = jdk.members[name]
    lines = jdk.lines(outermost(name))[member.first - 1:member.last]
    tokens = tokenise("\n".join(lines), member.first) + [Token("}", 0)]
    own = re.split(r"[#(]", name)[1]
    opener = next(index for index, token in enumerate(tokens)
                  if token.text == "(" and tokens[index - 1].text == own)
    end = after_group(tokens, opener)
    parameters = [each[-1].text for each in split_at_commas(tokens[opener + 1:end - 1])]
    start = next(index for index in range(end, len(tokens)) if tokens[index].text in "{;")
    return parameters, parse_body(tokens[start:], True) if tokens[start].text == "{" else []


@dataclass(eq=False)
class Port:
    name: str
    engine: str
    # Where the tags are, and where the code is. A constructor's code includes its fields' values.
    declarations: list[CppMember]
    definitions: list[CppMember]
    java: list[Statement] = field(default_factory=list)
    pairing: Pairing = field(default_factory=Pairing)
    reasons: dict[Statement, str] = field(default_factory=dict)
    is_short_overload: bool = False

    @cached_property
    def hints(self) -> str:
        members = self.declarations + self.definitions
        members += [member.outer for member in members if member.outer]
        return "\n".join(member.text for member in dict.fromkeys(members))

    @property
    def counted(self) -> list[Statement]:
        return [each for each in self.java if each.acts]

    @property
    def partnered(self) -> list[Statement]:
        return [each for each in self.counted if self.pairing.partners(each)]

    @property
    def unexplained(self) -> list[Statement]:
        return [each for each in self.counted
                if each not in self.partnered and each not in self.reasons]

    def align(self, jdk: Jdk, java_name: str) -> None:
        parameters, self.java = java_method(java_name, jdk)
        renames = [pair for line in reversed(PAIRS.findall(self.hints))
                   for pair in re.findall(r"(\w+)=(\w+)", line)]
        self.pairing = Matcher(Meanings(
            self.java, [each for member in self.definitions for each in member.statements or []],
            parameters, [name for member in self.definitions for name in member.parameter_names],
            renames)).pair()
        self.explain(jdk)

    def explain(self, jdk: Jdk) -> None:
        """A reason for a statement covers its body, and one for a whole body covers its head."""
        stated = [(name.strip(), reason)
                  for names, reason in omits_in(self.hints) for name in names.split(",")]
        stated += omitted_names(outermost(self.name), jdk)
        lonely = [each for each in self.java if not self.pairing.partners(each)]
        for statement in lonely:
            words = {token.text for token in statement.tokens}
            reason = next((reason for name, reason in stated if name in words), None)
            for each in statement.walk() if reason else []:
                self.reasons.setdefault(each, reason or "")
        for statement in reversed(lonely):
            inner = [each for each in statement.body if each.acts]
            if inner and all(each in self.reasons and each in lonely for each in inner):
                self.reasons.setdefault(statement, self.reasons[inner[0]])
        rest = dict(reversed(stated)).get("*")
        self.reasons = {each: self.reasons.get(each) or rest or "" for each in lonely
                        if each in self.reasons or rest}


@cache
def omitted_names(outer: str, jdk: Jdk) -> list[tuple[str, str]]:
    """A statement that uses a member which is not ported has that member's reason."""
    def short(name: str) -> str:
        return re.split(r"[#.]", name.partition("(")[0])[-1]

    omissions = read_omissions()
    reasons = {name: next((each.reason for each in omissions if each.covers(name)), None)
               for name in jdk.members_of(outer)}
    kept = {short(name) for name, reason in reasons.items() if not reason}
    return [(short(name), f"`{short(name)}` is among the members that are not ported. {reason}")
            for name, reason in reasons.items()
            if reason and not is_handle(name) and short(name) not in kept
            and not re.search(r"(Itrs?|Spliterator)#", name)]


def is_handle(name: str) -> bool:
    """A VarHandle is omitted, but what a statement does through it is not. Nor are constructors."""
    owner, _, member = name.partition("#")
    return member.isupper() and "_" not in member or member.startswith(owner.split(".")[-1] + "(")


def tags_on(engine: str, tags: list[Tag]) -> list[Tag]:
    """JDK 8's AQS has its own tags, and those of the public members that both engines define."""
    return [tag for tag in tags if tag.engine == engine or engine == "java8"
            and outermost(tag.name) == OF_BOTH_ENGINES and belongs_to(tag.path, engine)]


def find_ports(engine: str, tags: list[Tag]) -> dict[str, Port]:
    declarations: dict[str, list[CppMember]] = defaultdict(list)
    for tag in tags_on(engine, tags):
        member = member_at(tag)
        if member and member not in declarations[tag.name]:
            declarations[tag.name].append(member)
    ports = {}
    for name, members in declarations.items():
        found = [definition_of(member, engine) for member in members]
        ports[name] = Port(name, engine, members, [each for each in dict.fromkeys(found) if each])
    return ports


def add_initialised_fields(port: Port, ports: dict[str, Port], jdk: Jdk) -> None:
    """What a Java constructor assigns, C++ often gives the field where it is declared."""
    owner, _, member = port.name.partition("#")
    if not member.startswith(owner.split(".")[-1] + "("):
        return
    mentioned = {token.text for each in port.definitions for statement in each.statements or []
                 for token in statement.tokens}
    for statement in java_method(port.name, jdk)[1]:
        for token, following in zip(statement.tokens, statement.tokens[1:]):
            assigned = ports.get(f"{owner}#{token.text}") if following.text == "=" else None
            port.definitions += [each for each in (assigned.definitions if assigned else [])
                                 if each.statements and each.name not in mentioned
                                 and each not in port.definitions]


def explain_overload(port: Port, ports: dict[str, Port]) -> None:
    """Java's short overload calls the long one, and C++ may have one function for both.

    The call's partner is then the default argument.
    """
    stem = port.name.partition("(")[0] + "("
    if len(port.counted) == 1 and {"this", re.split(r"[#(]", stem)[-2]} & set(port.java[0].texts) \
            and "." not in port.java[0].texts[:3] \
            and any(name.startswith(stem) and other is not port and
                    set(other.declarations) & set(port.declarations)
                    for name, other in ports.items()):
        port.is_short_overload = True
        port.pairing = Pairing(others=[
            (port.java[0], Statement("plain", tokens, end=tokens[-1].line))
            for member in port.declarations for tokens in member.parameters
            if any(token.text == "=" for token in tokens)])
        port.reasons = {} if port.pairing.others else {
            port.java[0]: "One C++ function serves for this overload and the one that it calls."}


def align_all(engine: str, tags: list[Tag], jdk: Jdk) -> dict[str, Port]:
    ports = find_ports(engine, tags)
    for port in ports.values():
        add_initialised_fields(port, ports, jdk)
        port.align(jdk, port.name)
        explain_overload(port, ports)
    return ports


def unexplained_statements(ports: list[Port]) -> list[str]:
    return [f"{port.declarations[0].path}:{port.declarations[0].first}: {port.name}: line "
            f"{each.tokens[0].line} of the Java has neither a partner nor a reason: "
            + " ".join(token.text for token in each.tokens)
            for port in ports for each in port.unexplained]


def idle_reasons(ports: list[Port]) -> list[str]:
    """An `@omits` that explains nothing would mislead a reader."""
    given = {reason for port in ports for reason in port.reasons.values()}
    return list(dict.fromkeys(
        f"{port.declarations[0].path}: no Java statement needs `@omits {names}`"
        for port in ports for names, reason in omits_in(port.hints) if reason not in given))


def of_the_package(ports: list[Port], jdk: Jdk) -> list[Port]:
    """Without Thread and the other stand-ins for what Java has outside java.util.concurrent."""
    return [port for port in ports if outermost(port.name) in jdk.concurrent]


def share(ports: list[Port]) -> tuple[int, int]:
    """How many Java statements have a partner, and how many there are."""
    return sum(len(port.partnered) for port in ports), sum(len(port.counted) for port in ports)
