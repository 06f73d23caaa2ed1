"""Commands whose output or status follows from their arguments, as scripts use them to make names."""

import os
import re
from typing import NamedTuple

from refer_engine.builds.flow import Stream, literal
from refer_engine.builds.programs import ProgramRun, is_known_program, program_name
from refer_engine.builds.values import Answer, Text, Unknown, computed, decided, spaced

_SILENT = (":", "true", "mkdir", "rm", "sleep", "trap", "umask", "wait", "chmod", "shopt")


class StatementResult(NamedTuple):
    """What a statement writes, and whether its status is 0."""

    output: Stream = Stream()
    succeeds: Answer = Answer.YES


def run_small_command(name: str, run: ProgramRun) -> StatementResult | None:
    """None if it is no such command."""
    if name in _SILENT:
        return StatementResult()
    if name == "false":
        return StatementResult(succeeds=Answer.NO)
    if name in ("test", "["):
        return StatementResult(succeeds=_test(run.arguments[:-1] if name == "[" else run.arguments))
    if name == "printf":
        return StatementResult(literal(computed(lambda *strings: _printf(run, *strings), *run.arguments)))
    if name == "echo":
        return StatementResult(literal(_echo(run)))
    line = _line(name, run)
    if line is None:
        return None
    return StatementResult(
        literal(Text(line, "\n")), Answer.UNKNOWN if name in ("which", "ls") else Answer.YES
    )


def _line(name: str, run: ProgramRun) -> Text | None:
    operands = [each for each in run.arguments if not each.start.startswith("-")]
    has_flags = any(each.known != "--" for each in run.arguments if each not in operands[:50])
    match name, operands:
        case "pwd", []:
            return run.folder
        case "dirname", [path]:
            return computed(lambda string: os.path.dirname(string.rstrip("/") or "/") or ".", path)
        case "basename", [_] | [_, _] if not has_flags:
            return computed(_basename, *operands)
        case "realpath", [path] if not has_flags:
            return run.path(path)
        case "readlink", [path] if run.arguments[0].known == "-f":
            return run.path(path)
        case "which", [program] if is_known_program(program_name(program) or ""):
            return program
        case "ls", [_, *_] if not has_flags and all(
            each.known and run.is_file(each.start) for each in operands
        ):
            return Text("\n".join(sorted(each.start for each in operands)))
        case "mktemp", _:
            # Any name will do that no other file has.
            return Text(
                f"/tmp/temporary-{run.span.line}-{len(run.trace.generated)}-{run.disk.allowance.steps}"
            )
    return None


def _basename(path: str, suffix: str = "") -> str:
    name = os.path.basename(path.rstrip("/"))
    return name if name == suffix else name.removesuffix(suffix)


def _echo(run: ProgramRun) -> Text:
    if any("\\" in str(each) for each in run.arguments) or str(spaced(run.arguments[:1])) in ("-e", "-E"):
        return Text(Unknown(run.span, "escapes in echo, which shells treat differently"))
    if run.arguments[:1] == [Text("-n")]:
        return spaced(run.arguments[1:])
    return Text(spaced(run.arguments), "\n")


def _printf(run: ProgramRun, template: str = "", *values: str) -> str | Text:
    if re.search(r"%[^s]|\\[^n]", template):
        return Text(Unknown(run.span, "this printf"))
    first, *others = template.replace("\\n", "\n").split("%s")
    output, remaining = [], list(reversed(values))
    while True:
        run.disk.allowance.spend(len(others), len(template))
        output.append(first)
        for literal_text in others:
            output += remaining.pop() if remaining else "", literal_text
        if not remaining or not others:
            return "".join(output)


def _test(words: list[Text]) -> Answer:
    """Tests of strings. What files there are may have changed by the time that the build asks."""
    match [word.known for word in words]:
        case ["!", _] | ["!", _, _] | ["!", _, _, _]:
            return _test(words[1:]).negated()
        case [_] | ["-n", _]:
            return decided(bool, words[-1])
        case ["-z", _]:
            return decided(bool, words[-1]).negated()
        case [_, "=" | "==", _]:
            return decided(str.__eq__, words[0], words[2])
        case [_, "!=", _]:
            return decided(str.__ne__, words[0], words[2])
    return Answer.UNKNOWN
