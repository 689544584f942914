"""Parses and checks a scenario. docs/scenarios.md has the syntax."""

import re
from itertools import groupby

from lab.study import java_syntax
from lab.study import vocabulary as words_of
from lab.study.durations import match_duration, read_duration, suits_version_1
from lab.study.model import WORKER, Declaration, Scenario, Step, Stop
from lab.study.settings import SettingsReader
from lab.study.source import ScenarioError, Word, check_name, read_lines
from lab.study.versions import TIMES, choose_version
from lab.study.vocabulary import CLASSES, COMMANDS, CONTROLS, KINDS, TASK, Class, class_named, usage

NUMBER = re.compile(r"-?[0-9]{1,10}")
ENGINES = ("jdk17", "jdk8")


def parse(text: str, name: str) -> Scenario:
    parser = Parser(name)
    for words, comment in read_lines(text, name):
        parser.take(words, comment)
    if not parser.scenario.steps:
        raise ScenarioError(f"{name}:1:1: there is no step, such as 'A: lock.lock'")
    return parser.finish()


def fits(kind: str, word: Word) -> bool:
    """Whether a word looks like that kind of argument, to choose between overloads."""
    if kind == "i":
        return java_syntax.number_in(word) is not None
    return kind not in "dwp" or match_duration(word.text) is not None


def split_stops(words: list[Word]) -> tuple[list[Word], tuple[Stop, ...]]:
    """Takes off `until A or after B`. An element or a task may be called `until` too."""
    for index, word in reversed(list(enumerate(words[:-1]))):
        if word.text == "until" and not word.quoted and not words[index + 1].text[:1].isdigit():
            groups = [
                list(group)
                for is_or, group in groupby(words[index + 1:], lambda each: each.text == "or")
                if not is_or
            ]
            if not groups or any(
                [each.text for each in group[:-1]] not in ([], ["after"], ["before"])
                for group in groups
            ):
                raise word.error("write 'until METHOD' or 'until after METHOD'")
            return words[:index], tuple(
                Stop(group[-1], len(group) == 2 and group[0].text == "after") for group in groups
            )
    return words, ()


def spelled(words: list[Word]) -> str:
    return " ".join(f'"{word.text}"' if word.quoted else word.text for word in words).replace(
        " = ", "="
    )


class Parser:
    """Takes a line at a time, so that a scenario can grow while it runs."""

    def __init__(self, name: str) -> None:
        self.scenario = Scenario(name)
        self.notes: list[str] = []
        self.started = False
        self.mentioned_threads: list[Word] = []
        self.novelties: list[tuple[Word, str]] = []
        # Java's variables for futures, and queues that belong to pools.
        self.aliases: dict[str, str] = {}
        # The variable that has each thread's last stamp from each StampedLock.
        self.stamps: dict[tuple[str, str], str] = {}

    def add(self, line: str) -> None:
        self.take(*next(read_lines(line, self.scenario.name)))

    def take(self, words: list[Word], comment: str | None) -> None:
        if not self.started and (words or comment is None and self.notes):
            self.scenario.introduction, self.notes, self.started = self.notes, [], True
        if comment:
            self.notes.append(comment)
        if not words or java_syntax.is_preamble(words):
            return
        second = words[1].text if len(words) > 1 else ""
        variable, rest = java_syntax.split_assignment(words)
        if second == ":":
            self.take_step(words)
        elif variable:
            self.take_declaration(variable, rest)
        elif words[0].text == "version" and len(words) == 2:
            if second not in words_of.VERSIONS:
                raise words[1].error(f"this lab reads versions 1 and 2, not {words[1].short}")
            self.scenario.version = self.scenario.marked = int(second)
        elif words[0].text == "engine" and len(words) == 2:
            if second not in ENGINES:
                raise words[1].error("the engine is jdk17 or jdk8")
            self.scenario.engine = second
        elif "." in words[0].text or COMMANDS.overloads(words[0].text):
            raise words[0].error(f"say which thread does this, as in 'main: {words[0].short}'")
        else:
            raise words[0].error("expected 'NAME = Class', 'THREAD: object.method' or 'version 2'")

    def finish(self) -> Scenario:
        scenario = self.scenario
        if scenario.marked == 1:
            scenario.threads |= {step.thread.text for step in scenario.steps}
        for word in self.mentioned_threads:
            if (
                word.text not in scenario.threads
                and not scenario.is_worker(word.text)
                and word.text not in scenario.tasks
            ):
                cause = f"no step is taken by a thread '{word.short}'"
                if scenario.has_pool:
                    cause += ", and a pool's threads are called worker-1, worker-2 and so on"
                raise word.error(cause, scenario.threads)
        choose_version(scenario, self.novelties)
        scenario.epilogue = " ".join(self.notes)
        return scenario

    def take_declaration(self, variable: Word, given: list[Word]) -> None:
        objects = self.scenario.objects
        name = self.new_name(variable, "an object's name")
        words = java_syntax.construction(given)
        if not words:
            raise variable.error("a class must follow '=', such as ReentrantLock")
        type_name = words[0].text
        if type_name == "Thread":
            raise words[0].error(f"a thread needs no declaration: '{name}: lock.lock' makes it")
        if type_name not in (*CLASSES, "Task"):
            raise words[0].error(
                f"there is no class '{words[0].short}' in the lab", [*CLASSES, "Task"]
            )
        if sum(bool(each.text) for each in objects.values()) == words_of.MAX_OBJECTS:
            raise variable.error(f"a scenario may have at most {words_of.MAX_OBJECTS} objects")
        if type_name in words_of.POOLS and any(map(WORKER.fullmatch, self.scenario.threads)):
            raise variable.error(
                "a pool's threads are called worker-1 and so on, and one of yours has "
                "such a name; choose another"
            )
        reader = SettingsReader(words[0], CLASSES.get(type_name, TASK), objects)
        settings = reader.read(words[1:])
        if not suits_version_1(int(settings.get("keepAlive", 0))):
            self.novelties.append((variable, TIMES))
        if type_name in words_of.SINCE_VERSION_2:
            self.novelties.append((variable, f"the class {type_name}"))
        if type_name == "Task":
            self.novelties.append((variable, "a Task"))
            self.scenario.durations[name] = int(settings["duration"])
            return
        if reader.adopted:
            if any(step.target == reader.adopted.name for step in self.scenario.steps):
                raise variable.error(
                    f"'{reader.adopted.name}' has been used already; declare the pool first"
                )
            self.aliases[objects.pop(reader.adopted.name).name] = f"{name}.getQueue"
        if type_name == "FutureTask":
            settings["task"] = self.new_task(variable)
        text = spelled(given[1:] if given[0].text == "new" else given)
        objects[name] = Declaration(name, type_name, settings, text)

    def take_step(self, words: list[Word]) -> None:
        scenario = self.scenario
        name = check_name(words[0], "a thread's name")
        if len(scenario.steps) == words_of.MAX_STEPS:
            raise words[0].error(f"a scenario may have at most {words_of.MAX_STEPS:,} steps")
        if len(words) < 3:
            raise words[1].error("a call must follow ':', such as lock.lock")
        if any(word.text.startswith("->") or word.text == "{" for word in words if not word.quoted):
            raise words[2].error(
                "give the task a name in place of its code, as in 'main: pool.execute "
                "t1'. A later step such as 't1: latch.countDown' runs inside it"
            )
        call, stops = split_stops(words[2:])
        variable, call = java_syntax.split_assignment(call)
        is_task = name in scenario.tasks or name in scenario.durations
        target, method = "-", "until"
        arguments: list[tuple[str, str]] = []
        if call:
            call = java_syntax.call(call, name, {*scenario.objects, *self.aliases})
            target, method, arguments = self.read_call(self.without_stamp(call, name))
            if method in words_of.GIVE_A_STAMP:
                self.stamps[name, target] = variable.text if variable else ""
        elif variable:
            raise variable.error("a call must follow '='")
        is_control = target == "-" and method in CONTROLS
        if stops and is_control and method in ("advance", "step"):
            raise words[2].error(
                f"'{method}' takes no 'until'; write a line such as 'B: until {stops[0]}'"
            )
        if is_control:
            self.mentioned_threads += [words[0]] * (method != "advance")
        elif scenario.is_worker(name):
            raise words[0].error(
                f"{name} is a pool's worker, and can only be paused. To have it make "
                "a call, write the name of the task that it runs"
            )
        elif not is_task:
            scenario.threads.add(name)
        if len(scenario.threads) > words_of.MAX_THREADS:
            raise words[0].error(f"a scenario may have at most {words_of.MAX_THREADS} threads")
        future = next((value for kind, value in arguments if kind in words_of.FUTURES), "")
        if variable and future and variable.text != future:
            self.aliases[self.new_name(variable, "a variable's name")] = future
        text = spelled(call) + (" until " + " or ".join(map(str, stops)) if stops else "")
        scenario.steps.append(
            Step(words[0], target, method, arguments, text.strip(), " ".join(self.notes), stops)
        )
        self.notes = []

    def without_stamp(self, call: list[Word], thread: str) -> list[Word]:
        """A call with no stamp takes its thread's last."""
        target, _, method = call[0].text.partition(".")
        if len(call) != 2 or method not in words_of.TAKE_A_STAMP or fits("i", call[1]):
            return call
        last = self.stamps.get((thread, target))
        if last is not None and call[1].text == last:
            return call[:1]
        if call[1].text in self.stamps.values() or last is not None:
            raise call[1].error(
                f"'{call[1].short}' is not {thread}'s last stamp from {target}, which is the only "
                "one that the lab remembers; write the stamp's number"
            )
        return call

    def read_call(self, words: list[Word]) -> tuple[str, str, list[tuple[str, str]]]:
        target, method, callee = self.read_callee(words[0])
        given = words[1:]
        overloads = callee.overloads(method.text)
        possible = [kinds for kinds in overloads if len(kinds) == len(given)]
        if not possible:
            forms = " or ".join(f"'{usage(method.text, kinds)}'" for kinds in overloads)
            raise method.error(f"wrong number of arguments; write {forms}")
        kinds = next((each for each in possible if all(map(fits, each, given))), possible[-1])
        return (
            target,
            method.text,
            [(kind, self.read_argument(kind, word)) for kind, word in zip(kinds, given)],
        )

    def read_callee(self, word: Word) -> tuple[str, Word, Class]:
        objects = self.scenario.objects
        variable, dot, rest = word.text.partition(".")
        if not dot:
            if not COMMANDS.overloads(word.text):
                calls = [
                    f"{name}.{method}"
                    for name, each in objects.items()
                    for method in class_named(each.type).methods()
                ]
                raise word.error(
                    f"'{word.short}' is neither a command nor object.method",
                    COMMANDS.methods() + calls,
                )
            return "-", word, COMMANDS
        target, _, name = f"{self.aliases.get(variable, variable)}.{rest}".partition(".")
        if target in self.scenario.tasks and target not in objects:
            raise word.error(f"the task '{target}' has no future; give it to submit, not execute")
        if target not in objects:
            missing = word.part(0, len(variable))
            raise missing.error(f"no object '{missing.short}' has been declared", objects)
        method, callee = word.part(len(variable) + 1).saying(name), class_named(
            objects[target].type
        )
        if not callee.overloads(name):
            raise method.error(
                f"{objects[target].type} has no method '{method.short}' in the lab",
                callee.methods(),
            )
        if "newSingle" in objects[target].text and re.match(
            "set|get|allow|prestart|purge|remove", name
        ):
            raise method.error(f"a single-thread executor hides its pool, so it has no '{name}'")
        return target, method, callee

    def read_argument(self, kind: str, word: Word) -> str:
        if kind in "dwp":
            return str(read_duration(word))
        if kind == "i":
            number = java_syntax.number_in(word) or ""
            if not NUMBER.fullmatch(number) or abs(int(number)) > words_of.UNBOUNDED:
                raise word.error(f"expected a {KINDS[kind]} that fits an int, not '{word.short}'")
            return str(int(number))
        if kind == "e" and word.quoted:
            if (
                not 0 < len(word.text) <= words_of.MAX_NAME
                or ":" in word.text
                or not word.text.isprintable()
            ):
                raise word.error(
                    f"an element has 1 to {words_of.MAX_NAME} visible characters, and no ':'"
                )
            return word.text.replace(" ", "\u00a0")  # The runners read words.
        if kind == "b" and word.text not in ("true", "false"):
            raise word.error("expected true or false", ("true", "false"))
        if kind == "h":
            self.mentioned_threads.append(word)
        if kind in "tro":
            word = word.saying(self.aliases.get(word.text, word.text))
        if kind == "r" and word.text not in self.scenario.tasks:
            raise word.error(
                f"no task '{word.short}' has been given to a pool", self.scenario.tasks
            )
        declared = self.scenario.objects.get(word.text)
        if kind in "ox":
            types = words_of.POOLS if kind == "x" else ("CompletableFuture",)
            fitting = [name for name, each in self.scenario.objects.items() if each.type in types]
            if word.text not in fitting:
                raise word.error(
                    f"no {KINDS[kind].lower()} '{word.short}' has been declared", fitting
                )
        is_future = kind in words_of.FUTURES
        if is_future or kind == "t" and not (declared and declared.type == "FutureTask"):
            if word.text not in self.scenario.durations or word.text in self.scenario.tasks:
                self.new_name(word, "a task's name")
            self.new_task(word)
        if is_future:
            self.scenario.objects[word.text] = Declaration(
                word.text, words_of.FUTURES[kind], {"task": word.text}
            )
        return check_name(word, "an argument")

    def new_name(self, word: Word, what: str) -> str:
        scenario = self.scenario
        if any(
            word.text in names
            for names in (scenario.objects, scenario.tasks, scenario.durations, self.aliases)
        ):
            raise word.error(f"the name '{word.text}' is in use already")
        if WORKER.fullmatch(word.text):
            raise word.error(f"'{word.short}' is the name of a pool's worker; choose another")
        return check_name(word, what)

    def new_task(self, word: Word) -> str:
        if len(self.scenario.tasks) == words_of.MAX_TASKS:
            raise word.error(f"a scenario may have at most {words_of.MAX_TASKS} tasks")
        self.scenario.tasks.append(word.text)
        return word.text
