"""Parses and checks a scenario. docs/lab.md has the syntax."""

import re
import unicodedata
from dataclasses import dataclass, field

from lab.study import vocabulary as words_of
from lab.study.source import ScenarioError, Word, read_lines
from lab.study.vocabulary import CLASSES, COMMANDS, KINDS, Class, Setting, class_named, usage

DURATION = re.compile(r"([0-9]{1,9})(ms|s|min|h)|0")
NUMBER = re.compile(r"-?[0-9]{1,10}")


@dataclass(frozen=True)
class Declaration:
    name: str
    type: str
    settings: dict[str, str]
    text: str = ""


@dataclass(frozen=True)
class Step:
    thread: Word
    target: str  # "-" for a command.
    method: str
    arguments: list[tuple[str, str]]  # Each one's kind and value.
    text: str
    note: str

    @property
    def wait(self) -> int:
        """The time that the runner lets pass before it shows the state."""
        return sum(int(value) for kind, value in self.arguments
                   if kind in "dw" and int(value) <= words_of.BRIEF)


@dataclass
class Scenario:
    name: str
    introduction: list[str] = field(default_factory=list)
    epilogue: str = ""
    objects: dict[str, Declaration] = field(default_factory=dict)
    tasks: list[str] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.introduction[0] if self.introduction else self.name


def parse(text: str, name: str) -> Scenario:
    parser = Parser(name)
    for words, comment in read_lines(text, name):
        parser.take(words, comment)
    return parser.finish()


def check_name(word: Word, what: str) -> str:
    if len(word.text) > words_of.MAX_NAME:
        raise word.error(f"{what} may have at most {words_of.MAX_NAME} characters")
    if not all(unicodedata.category(each)[0] in "LMN" or each == "_" for each in word.text):
        raise word.error(f"{what} may have only letters, digits and _, unlike {word.text!r}")
    if word.text in ("worker", "null", "head"):
        raise word.error(f"'{word.text}' has a meaning in the output; choose another name")
    return word.text


def read_duration(word: Word) -> int:
    match = DURATION.fullmatch(word.text)
    if not match:
        raise word.error(f"'{word.text}' is not a time; write it like 10ms or 1h")
    nanos = int(match[1]) * words_of.UNITS[match[2]] if match[1] else 0
    if words_of.BRIEF < nanos < words_of.LONG or nanos > 1000 * words_of.UNITS["h"]:
        raise word.error("a time must be at most 1s, which the step waits out, or from 10min to "
                         "1000h, which never comes")
    return nanos


def fits(kind: str, word: Word) -> bool:
    """Whether a word looks like that kind of argument, to choose between overloads."""
    pattern = {"i": NUMBER, "d": DURATION, "w": DURATION, "p": DURATION}.get(kind)
    return pattern is None or pattern.fullmatch(word.text) is not None


class Parser:
    """Takes a line at a time, so that a random scenario can grow while it runs."""

    def __init__(self, name: str) -> None:
        self.scenario = Scenario(name)
        self.notes: list[str] = []
        self.started = False
        self.threads: set[str] = set()
        self.mentioned_threads: list[Word] = []
        self.waiting = 0

    def take(self, words: list[Word], comment: str | None) -> None:
        if not words and comment is None and not self.started and self.notes:
            self.end_introduction()
        if words and not self.started:
            self.end_introduction()
        if comment:
            self.notes.append(comment)
        if not words:
            return
        separator = words[1].text if len(words) > 1 else ""
        if separator == ":":
            self.take_step(words)
        elif separator == "=":
            self.take_declaration(words)
        elif words[0].text == "version" and len(words) == 2:
            if separator != str(words_of.VERSION):
                raise words[1].error(f"this lab reads version {words_of.VERSION}, not {separator}")
        else:
            raise words[0].error("expected 'NAME = Class', 'THREAD: object.method' or 'version 1'")

    def end_introduction(self) -> None:
        self.scenario.introduction, self.notes, self.started = self.notes, [], True

    def finish(self) -> Scenario:
        for word in self.mentioned_threads:
            if word.text not in self.threads:
                raise word.error(f"no step is taken by a thread '{word.text}'", self.threads)
        if not self.scenario.steps:
            raise ScenarioError(f"{self.scenario.name}:1:1: there is no step, such as "
                                "'A: lock.lock'")
        self.scenario.epilogue = " ".join(self.notes)
        return self.scenario

    def take_declaration(self, words: list[Word]) -> None:
        name = self.new_name(words[0], "an object's name")
        if len(words) < 3:
            raise words[1].error("a class must follow '=', such as ReentrantLock")
        if words[2].text not in CLASSES:
            raise words[2].error(f"there is no class '{words[2].text}'", CLASSES)
        if sum(bool(each.text) for each in self.scenario.objects.values()) == words_of.MAX_OBJECTS:
            raise words[0].error(f"a scenario may have at most {words_of.MAX_OBJECTS} objects")
        settings = self.read_settings(words[2], words[3:])
        if int(settings.get("core", 0)) > int(settings.get("max", words_of.MAX_THREADS)):
            raise words[2].error(f"core={settings['core']} is above max={settings['max']}")
        if words[2].text == "FutureTask":
            settings["task"] = self.new_task(words[0])
        text = " ".join(word.text for word in words[2:]).replace(" = ", "=")
        self.scenario.objects[name] = Declaration(name, words[2].text, settings, text)

    def read_settings(self, type_word: Word, words: list[Word]) -> dict[str, str]:
        known = {setting.name: setting for setting in CLASSES[type_word.text].settings}
        given: dict[str, Word] = {}
        while words:
            free = [name for name in known if name not in given]
            if len(words) > 2 and words[1].text == "=":
                key, value, words = words[0], words[2], words[3:]
                if key.text not in free:
                    problem = "is given twice" if key.text in known else "is not a setting"
                    raise key.error(f"'{key.text}' {problem} of {type_word.text}", free)
                given[key.text] = value
            elif words[0].text == "fair" and "fair" in free:
                given["fair"], words = Word("true", "", 0, 0), words[1:]
            elif free:
                given[free[0]], words = words[0], words[1:]
            else:
                raise words[0].error(f"{type_word.text} takes no further setting")
        for setting in known.values():
            if setting.name not in given and setting.default is None:
                raise type_word.error(f"{type_word.text} needs a setting {setting.name}=...")
        return {name: self.read_setting(setting,
                                        given.get(name) or Word(setting.default or "", "", 0, 0))
                for name, setting in known.items()}

    def read_setting(self, setting: Setting, word: Word) -> str:
        if setting.name == "keepAlive":
            return str(read_duration(word))
        if setting.name == "lock":
            locks = [name for name, each in self.scenario.objects.items()
                     if each.type.endswith("Lock")]
            if word.text not in locks:
                raise word.error(f"no lock '{word.text}' has been declared", locks)
            return word.text
        if word.text in setting.words:
            return word.text.replace("unbounded", str(words_of.UNBOUNDED))
        if not setting.numbers:
            valid = ["fair"] if setting.name == "fair" else setting.words
            raise word.error(f"{setting.name} must be {' or '.join(setting.words)}", valid)
        if not NUMBER.fullmatch(word.text) or int(word.text) not in setting.numbers:
            raise word.error(f"{setting.name} must be a number from {setting.numbers[0]:,} to "
                             f"{setting.numbers[-1]:,}, not '{word.text}'",
                             () if NUMBER.fullmatch(word.text) else setting.words)
        return str(int(word.text))

    def take_step(self, words: list[Word]) -> None:
        self.threads.add(check_name(words[0], "a thread's name"))
        if len(self.threads) > words_of.MAX_THREADS:
            raise words[0].error(f"a scenario may have at most {words_of.MAX_THREADS} threads")
        if len(self.scenario.steps) == words_of.MAX_STEPS:
            raise words[0].error(f"a scenario may have at most {words_of.MAX_STEPS:,} steps")
        if len(words) < 3:
            raise words[1].error("a call must follow ':', such as lock.lock")
        target, method, callee = self.read_call(words[2])
        kinds = self.choose_overload(callee, method, words[3:])
        arguments = [(kind, self.read_argument(kind, word)) for kind, word in zip(kinds, words[3:])]
        step = Step(words[0], target, method.text, arguments,
                    " ".join(word.text for word in words[2:]), " ".join(self.notes))
        self.waiting += step.wait
        if self.waiting > words_of.MAX_WAITING:
            raise words[2].error("the brief times of a scenario may add up to at most a minute")
        self.notes = []
        self.scenario.steps.append(step)

    def read_call(self, word: Word) -> tuple[str, Word, Class]:
        objects = self.scenario.objects
        target, dot, _ = word.text.partition(".")
        if not dot:
            if not COMMANDS.overloads(word.text):
                calls = [f"{name}.{method}" for name, each in objects.items()
                         for method in class_named(each.type).methods()]
                raise word.error(f"'{word.text}' is neither a command nor object.method",
                                 COMMANDS.methods() + calls)
            return "-", word, COMMANDS
        if target in self.scenario.tasks and target not in objects:
            raise word.error(f"the task '{target}' has no future; give it to submit, not execute")
        if target not in objects:
            raise word.part(0, len(target)).error(f"no object '{target}' has been declared",
                                                  objects)
        method, callee = word.part(len(target) + 1), class_named(objects[target].type)
        if not callee.overloads(method.text):
            raise method.error(f"{objects[target].type} has no method '{method.text}' in the lab",
                               callee.methods())
        return target, method, callee

    @staticmethod
    def choose_overload(callee: Class, method: Word, given: list[Word]) -> str:
        overloads = callee.overloads(method.text)
        possible = [kinds for kinds in overloads if len(kinds) == len(given)]
        if not possible:
            forms = " or ".join(f"'{usage(method.text, kinds)}'" for kinds in overloads)
            raise method.error(f"wrong number of arguments; write {forms}")
        return next((kinds for kinds in possible if all(map(fits, kinds, given))), possible[-1])

    def read_argument(self, kind: str, word: Word) -> str:
        if kind in "dwp":
            if kind == "p" and read_duration(word) < words_of.LONG:
                raise word.error("a period must be 10min or more, or the pool would never rest")
            return str(read_duration(word))
        if kind == "i":
            if not NUMBER.fullmatch(word.text) or abs(int(word.text)) > words_of.UNBOUNDED:
                raise word.error(f"expected a {KINDS[kind]} that fits an int, not '{word.text}'")
            return str(int(word.text))
        if kind == "b" and word.text not in ("true", "false"):
            raise word.error("expected true or false", ("true", "false"))
        if kind == "h":
            self.mentioned_threads.append(word)
        if kind == "r" and word.text not in self.scenario.tasks:
            raise word.error(f"no task '{word.text}' has been given to a pool", self.scenario.tasks)
        declared = self.scenario.objects.get(word.text)
        if kind == "f" or kind == "t" and not (declared and declared.type == "FutureTask"):
            self.new_name(word, "a task's name")
            self.new_task(word)
        if kind == "f":
            self.scenario.objects[word.text] = Declaration(word.text, "Future", {"task": word.text})
        return check_name(word, "an argument")

    def new_name(self, word: Word, what: str) -> str:
        if word.text in self.scenario.objects or word.text in self.scenario.tasks:
            raise word.error(f"the name '{word.text}' is in use already")
        return check_name(word, what)

    def new_task(self, word: Word) -> str:
        if len(self.scenario.tasks) == words_of.MAX_TASKS:
            raise word.error(f"a scenario may have at most {words_of.MAX_TASKS} tasks")
        self.scenario.tasks.append(word.text)
        return word.text
