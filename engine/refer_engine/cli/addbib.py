"""addbib: new records for a database, typed at prompts."""

import sys
from typing import NoReturn

from refer_engine.classic import entering
from refer_engine.cli.prompting import Prompter
from refer_engine.cli.running import complain, run
from refer_engine.cli.tool_options import ENCODING_LINE, Tool
from refer_engine.text.decoding import StatedEncodings, encoding_for_additions
from refer_engine.text.source import InputError

_HELP = """\
usage: addbib [-a] [-p promptfile] database

Ask for the fields of new records, and add them to the database.

  -a           do not ask for an abstract
  -p file      take the prompts from this file: on each line a prompt, a tab and a field such as %A
"""
_TOOL = Tool("addbib", "ap:", _HELP + ENCODING_LINE, errors_to_stdout=True)
_INSTRUCTIONS = """
Type each field after its prompt, or only Return to leave it out.
  -           goes back one prompt, erasing nothing: use it for a second author
  text \\      continues the field on the next line
  \\           lets you type any field on the next line, such as %E for an editor
  Ctrl-D      ends the prompts of this record, or the abstract
  Ctrl-C      leaves without this record; the earlier ones are saved
At "Continue?", n or q leaves; vi, ex, ed or edit opens the database in that editor."""
_EDITORS = ("vi", "ex", "ed", "edit")


def command(arguments: list[str]) -> int:
    line = _TOOL.parse(arguments)
    if len(line.operands) != 1:
        _TOOL.refuse("needs the name of one database")
    (database,) = line.operands
    prompt_file = line.value("-p")
    prompts = entering.USUAL_PROMPTS if prompt_file is None else entering.read_prompts(prompt_file)
    entering.check_writable(database)
    reader = line.reader()
    encoding = encoding_for_additions(reader.read(database), reader.stated)
    prompter = Prompter(sys.stdout, encoding)
    if (prompter.ask("Instructions? ") or "").startswith("y"):
        print(_INSTRUCTIONS)
    while True:
        print()
        lines = list(entering.ask_fields(prompts, prompter.ask))
        if not line.has("-a"):
            lines += entering.ask_abstract(prompter.ask)
        if lines:
            _save(database, lines, reader.stated)
        if not _continues(prompter, database):
            return 0


def _save(database: str, lines: list[str], stated: StatedEncodings) -> None:
    try:
        entering.append_record(database, lines, stated)
    except InputError:
        complain("addbib", "\n".join(["this record was not saved:", *lines]))
        raise


def _continues(prompter: Prompter, database: str) -> bool:
    while (answer := prompter.ask("\nContinue? ")) is not None:
        if answer.strip() not in _EDITORS:
            return not answer.startswith(("n", "q"))
        _edit(answer.strip(), database)
    return False


def _edit(editor: str, database: str) -> None:
    import signal
    import subprocess

    if database.startswith(("-", "+")):
        # The editor would take it for an option.
        database = "./" + database
    # In an editor Ctrl-C cancels a command. A handler, unlike SIG_IGN, is not inherited.
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        subprocess.run([editor, database], check=False)
    except OSError as error:
        complain("addbib", f"{editor}: {error.strerror}")
    finally:
        signal.signal(signal.SIGINT, previous)


def main() -> NoReturn:
    run("addbib", command)
