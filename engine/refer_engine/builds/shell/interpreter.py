"""Following a script's commands: assignments, functions, `cd`, and the scripts that it calls."""

import os
import re
from collections.abc import Mapping
from functools import partial

from refer_engine.builds.disk import Disk, PastLimitError
from refer_engine.builds.flow import Stream, Trace, concatenated
from refer_engine.builds.programs import ProgramRun, filtered, is_known_program, program_name, run_program
from refer_engine.builds.shell.control import ControlFlow
from refer_engine.builds.shell.expansion import arguments_of, unknowns_in
from refer_engine.builds.shell.parser import DECLARATIONS, ShellParser
from refer_engine.builds.shell.scanner import ShellSyntaxError
from refer_engine.builds.shell.small_commands import StatementResult, run_small_command
from refer_engine.builds.shell.state import ARGUMENTS, ShellState, unknown_arguments
from refer_engine.builds.shell.syntax import ShellAssignment, SimpleCommand, plain_text
from refer_engine.builds.values import Answer, Text, Unknown, spaced, without_final_newlines
from refer_engine.text.paths import with_slashes
from refer_engine.text.source import Source, Span

_SHELLS = ("sh", "bash", "dash", "ksh", "zsh", "mksh")
# These run the command that follows them.
_PREFIXES = ("env", "exec", "command", "time", "nice", "nohup", "refer-ls", "9")
_SYSTEM_FOLDERS = ("/bin/", "/usr/bin/")
_ENVIRONMENT = ("REFER", "REFER_DIALECT", "GROFF_ENCODING")
_MOST_SCRIPTS_DEEP = 6
MAY_RUN_REFER = re.compile(r"refer\b|roff\b|pdfmom", re.I)


def is_script(name: str, head: str) -> bool:
    return name.endswith((".sh", ".bash")) or bool(re.match(r"#!.*\b(ba|da|k|z|mk)?sh\b", head))


class Shell(ControlFlow):
    """What it finds goes into the trace. Raises PastLimitError."""

    def __init__(self, folder: str, environment: Mapping[str, Text], trace: Trace, disk: Disk) -> None:
        super().__init__(ShellState(Text(with_slashes(folder)), environment), trace, disk)
        self._scripts_deep = 0
        self._hidden: list[dict[str, Text | None]] = []

    def run_text(self, text: Text, where: Span, stdin: Stream) -> StatementResult:
        self.disk.allowance.spend(10, text.size)
        self._scripts_deep += 1
        if self._scripts_deep > _MOST_SCRIPTS_DEEP:
            raise PastLimitError
        parser = ShellParser(text, where, self.disk.allowance)
        outcomes = [StatementResult()]
        start = 0
        try:
            for statement in parser.script():
                outcomes.append(self.run(statement, stdin))
                start = parser.at
                if not self.state.is_live:
                    break
        except ShellSyntaxError:
            gap = Unknown(parser.span(min(parser.at, len(parser.text) - 1)), "this shell syntax")
            if re.search(r"\bg?refer\s", parser.text[start:]):
                self.trace.unfollowed.append(gap)
            elif MAY_RUN_REFER.search(parser.text, start):
                self.trace.gaps.append(gap)
            outcomes.append(StatementResult(filtered(stdin, gap), Answer.UNKNOWN))
        self._scripts_deep -= 1
        return StatementResult(concatenated(each.output for each in outcomes), outcomes[-1].succeeds)

    def run_script(self, source: Source, arguments: tuple[Text, ...], stdin: Stream) -> StatementResult:
        self.state.set("0", Text(source.path))
        self.state.arrays[ARGUMENTS] = arguments
        return self.run_text(Text(source.text), Span(source, 0, 0), stdin)

    def run_simple(self, command: SimpleCommand, stdin: Stream) -> StatementResult:
        first = str(plain_text(command.words[0])) if command.words else ""
        if not command.words or first in DECLARATIONS:
            return self._declare(first, command)
        groups = self.expander.segments(command.words)
        environment = self.state.environment
        environment |= {each.name: self.expander.text(each.value) for each in command.assignments}
        self.disk.allowance.spend(15 + self.state.size // 10)
        bearing = [self.state.folder, *(environment[name] for name in _ENVIRONMENT if name in environment)]
        unknowns = unknowns_in(groups) + [unknown for text in bearing for unknown in text.unknowns]

        def under(choice: dict[Unknown, Text]) -> StatementResult:
            self.disk.allowance.spend(15 + 3 * len(groups))
            folder = self.state.folder.chosen(choice)
            run = ProgramRun(
                words=arguments_of(groups, choice, folder, self.disk),
                input=stdin,
                folder=folder,
                environment={name: value.chosen(choice) for name, value in environment.items()}
                if choice
                else environment,
                span=command.span,
                assumes=self.assumes,
                trace=self.trace,
                disk=self.disk,
            )
            return self._dispatch(run)

        return self.under_each_choice(unknowns, under)

    def _declare(self, keyword: str, command: SimpleCommand) -> StatementResult:
        names = [str(self.expander.text(word)) for word in command.words[1:]]
        names += [each.name for each in command.assignments]
        if keyword == "local" and self._hidden:
            for name in names:
                self._hidden[-1].setdefault(name, self.state.variables.get(name))
        for assignment in command.assignments:
            self._assign(assignment)
        if keyword == "export" or "-x" in names:
            self.state.exported.update(names)
        has_command = any(not plain_text(each.value) for each in command.assignments)
        return StatementResult(succeeds=Answer.UNKNOWN if has_command else Answer.YES)

    def _assign(self, assignment: ShellAssignment) -> None:
        state, name = self.state, assignment.name
        if assignment.elements is None:
            earlier = state.get(name) if assignment.appends else None
            state.set(name, Text(earlier or "", self.expander.text(assignment.value)))
        else:
            added = arguments_of(self.expander.segments(assignment.elements), {}, state.folder, self.disk)
            state.arrays[name] = (*(state.arrays.get(name, ()) if assignment.appends else ()), *added)

    def _dispatch(self, run: ProgramRun) -> StatementResult:
        run = _without_prefixes(run)
        if not run.words:
            return StatementResult()
        name = program_name(run.words[0])
        if run.words[0].known in self.functions:
            return self.call_function(run.words[0].start, tuple(run.arguments), run.input)
        outcome = None
        # A project's own ./test or ./set is not the shell's.
        if name is not None and (
            run.words[0].known == name or run.words[0].start.startswith(_SYSTEM_FOLDERS)
        ):
            outcome = self._builtin(name, run) or run_small_command(name, run)
        if outcome is None and name is not None and not is_known_program(name):
            outcome = self._other_script(name, run)
        return outcome or StatementResult(run_program(run), Answer.YES if _is_sure(name) else Answer.UNKNOWN)

    def call_function(self, name: str, arguments: tuple[Text, ...], stdin: Stream) -> StatementResult:
        # A function that has a program's name calls that program, not itself.
        function, outer_arguments = self.functions.pop(name), self.state.arrays[ARGUMENTS]
        self.state.arrays[ARGUMENTS] = arguments
        self._hidden.append({})
        outcome = self.until_jump("return", partial(self.run, function.body, stdin))
        for variable, value in self._hidden.pop().items():
            if value is None:
                self.state.variables.pop(variable, None)
            else:
                self.state.variables[variable] = value
        self.state.arrays[ARGUMENTS], self.functions[name] = outer_arguments, function
        return outcome

    def _builtin(self, name: str, run: ProgramRun) -> StatementResult | None:
        state = self.state
        operands = [each for each in run.arguments if not re.match("-.", each.start)]
        match name:
            case "cd" | "pushd" | "popd":
                self._change_folder(name, operands, run)
            case "exit" | "return" | "break" | "continue":
                self.jump(name)
            case "shift":
                arguments = state.arrays[ARGUMENTS]
                if operands or any(each.unknowns for each in arguments[:1]):
                    state.arrays[ARGUMENTS] = unknown_arguments(run.span)
                else:
                    state.arrays[ARGUMENTS] = arguments[1:]
            case "set":
                if run.arguments and (
                    run.arguments[0].known == "--" or run.arguments[0].start[:1] not in "-+"
                ):
                    state.arrays[ARGUMENTS] = tuple(each for each in run.arguments if each.known != "--")
            case "unset":
                for each in operands:
                    state.set(str(each), Text())
            case "read" | "getopts":
                for variable in map(str, (*operands, "OPTARG", "OPTIND")):
                    state.set(variable, Text(Unknown(run.span, f"what {name} reads")))
                return StatementResult(succeeds=Answer.UNKNOWN)
            case "eval":
                return self.run_text(spaced(run.arguments), run.span, run.input)
            case "." | "source":
                return self._source(operands, run)
            case _:
                return None
        return StatementResult()

    def _change_folder(self, name: str, operands: list[Text], run: ProgramRun) -> None:
        state = self.state
        stack = state.arrays.get("DIRSTACK", ())
        folder: Text | None
        if name == "popd":
            folder, state.arrays["DIRSTACK"] = stack[-1] if stack else None, stack[:-1]
        elif not operands or operands[0].known == "-":
            folder = state.variables.get("OLDPWD") if operands else state.get("HOME")
        elif operands[0].unknowns and not operands[0].start:
            folder = operands[0]
        else:
            folder = run.path(operands[0])
        if name == "pushd":
            state.arrays["DIRSTACK"] = (*stack, run.folder)
        state.variables["OLDPWD"] = run.folder
        state.variables["PWD"] = folder or Text(Unknown(run.span, f"this {name}"))

    def _script_at(self, name: Text, run: ProgramRun) -> Source | None:
        path = run.path(name).known
        if path is None or not self.disk.is_in_project(path) or not self.disk.is_file(path):
            return None
        return self.disk.read(path)

    def _source(self, operands: list[Text], run: ProgramRun) -> StatementResult:
        source = self._script_at(operands[0], run) if operands else None
        if source is None:
            return StatementResult(succeeds=Answer.UNKNOWN)
        self.trace.scripts.append(source.path)
        return self.until_jump(
            "return", partial(self.run_text, Text(source.text), Span(source, 0, 0), run.input)
        )

    def _other_script(self, name: str, run: ProgramRun) -> StatementResult | None:
        words = run.words
        if name in _SHELLS:
            words = run.arguments
            while words and words[0].start.startswith("-"):
                if words[0].end.endswith("c") and len(words) > 1:
                    state = ShellState(run.folder, run.environment)
                    state.arrays[ARGUMENTS] = tuple(words[3:])
                    return self.apart(state, partial(self.run_text, words[1], run.span, run.input))
                words = words[1:]
        elif "/" not in str(words[0]):
            return None
        source = self._script_at(words[0], run) if words else None
        if source is None or not (
            name in _SHELLS or is_script(os.path.basename(source.path), source.text[:200])
        ):
            return None
        if not MAY_RUN_REFER.search(source.text) and run.input.passages:
            return None  # It is a filter, and what it does to the text is beyond us.
        self.trace.scripts.append(source.path)
        functions, self.functions = self.functions, {}
        state = ShellState(run.folder, run.environment)
        outcome = self.apart(state, partial(self.run_script, source, tuple(words[1:]), run.input))
        self.functions = functions
        return outcome


def _is_sure(name: str | None) -> bool:
    """Whether a program succeeds in any build that works. Others may be run to ask something."""
    return name is not None and name != "grep" and (is_known_program(name) or name in ("cp", "mv", "touch"))


def _without_prefixes(run: ProgramRun) -> ProgramRun:
    words, environment = run.words, dict(run.environment)
    while words and program_name(words[0]) in _PREFIXES:
        run.disk.allowance.spend(len(words))
        words = words[1:]
        if words and words[0].known == "-v":
            return run._replace(words=[Text("which"), *words[1:]])
        while words and (assigned := re.match(r"(\w+)=", words[0].start)):
            run.disk.allowance.spend(len(words))
            environment[assigned[1]] = words[0].without_start(assigned.end())
            words = words[1:]
    return run._replace(words=words, environment=environment)


def output_of(command: Text, folder: str, where: Span, disk: Disk) -> Text:
    """What make's `$(shell)` gives: a command's output, with spaces for its line ends."""
    output = Shell(folder, {}, Trace(), disk).run_text(command, where, Stream()).output
    text = without_final_newlines(output.as_text(Unknown(where, "the output of a command")))
    return Text(*(each.replace("\n", " ") if isinstance(each, str) else each for each in text.pieces))
