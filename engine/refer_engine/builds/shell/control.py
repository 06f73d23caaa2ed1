"""Following a script's statements. Where a test cannot be decided, every branch is followed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from functools import partial

from refer_engine.builds.disk import Disk, PastLimitError
from refer_engine.builds.flow import Generation, Stream, Trace, concatenated, either, literal
from refer_engine.builds.shell.expansion import WordExpander, arguments_of, unknowns_in
from refer_engine.builds.shell.small_commands import StatementResult
from refer_engine.builds.shell.state import ShellState, forget_changes, merged
from refer_engine.builds.shell.syntax import (
    CaseStatement,
    ForLoop,
    FunctionDefinition,
    IfStatement,
    Negation,
    OutputPart,
    Pipeline,
    Redirected,
    SimpleCommand,
    Statement,
    StatementList,
    Subshell,
    WhileLoop,
)
from refer_engine.builds.values import (
    Answer,
    Text,
    Unknown,
    choices,
    decided,
    path_in,
    without_final_newlines,
)
from refer_engine.text.source import Span

_MOST_NESTING = 80


class ControlFlow(ABC):
    """`assumes` are the undecided tests that the current statement is under."""

    def __init__(self, state: ShellState, trace: Trace, disk: Disk) -> None:
        self.state, self.trace, self.disk = state, trace, disk
        self.assumes: tuple[Unknown, ...] = ()
        self.functions: dict[str, FunctionDefinition] = {}
        self._depth = 0
        self._jumps: dict[str, list[tuple[ShellState, tuple[Unknown, ...]]]] = {}

    @abstractmethod
    def run_simple(self, command: SimpleCommand, stdin: Stream) -> StatementResult: ...

    @property
    def expander(self) -> WordExpander:
        return WordExpander(self.state, self.disk, self._output_of)

    def run(self, statement: Statement, stdin: Stream) -> StatementResult:
        self._depth += 1
        if self._depth > _MOST_NESTING:
            raise PastLimitError
        outcome = self._run(statement, stdin)
        self.disk.allowance.spend(3 + len(outcome.output.passages))
        self._depth -= 1
        return outcome

    def _run(self, statement: Statement, stdin: Stream) -> StatementResult:
        match statement:
            case SimpleCommand():
                return self.run_simple(statement, stdin)
            case StatementList(statements):
                return self.in_turn([partial(self.run, each, stdin) for each in statements])
            case Pipeline(stages):
                outcome = StatementResult(stdin)
                for stage in stages:
                    outcome = self.run(Subshell(stage), outcome.output)
                return outcome
            case Subshell(body):
                return self.apart(self._copy(), partial(self.run, body, stdin))
            case Negation(body):
                outcome = self.run(body, stdin)
                return StatementResult(outcome.output, outcome.succeeds.negated())
            case Redirected():
                return self._redirected(statement, stdin)
            case IfStatement():
                return self._if(statement, stdin)
            case CaseStatement():
                return self._case(statement, stdin)
            case ForLoop():
                return self.until_jump("break", partial(self._for, statement, stdin))
            case WhileLoop(test, body, span):
                one_round = partial(self.run, StatementList((test, body)), stdin)
                return self.until_jump("break", partial(self._repeat, Unknown(span, "this loop"), one_round))
            case FunctionDefinition(name):
                self.functions[name] = statement
                return StatementResult()

    def _copy(self) -> ShellState:
        self.disk.allowance.spend(1 + self.state.size // 20)
        return self.state.copy()

    def in_turn(self, actions: Sequence[Callable[[], StatementResult]]) -> StatementResult:
        outcomes = [action() for action in actions if self.state.is_live]
        output = concatenated(each.output for each in outcomes)
        return StatementResult(output, outcomes[-1].succeeds if outcomes else Answer.YES)

    def apart(self, state: ShellState, action: Callable[[], StatementResult]) -> StatementResult:
        """As in another process, which changes none of our variables."""
        outer = self.state, self._jumps
        self.state, self._jumps = state, {}
        outcome = action()
        has_left = bool(self._jumps)
        self.state, self._jumps = outer
        return outcome._replace(succeeds=Answer.UNKNOWN) if has_left else outcome

    def branches(self, cause: Unknown, actions: Sequence[Callable[[], StatementResult]]) -> StatementResult:
        """One of the actions happens."""
        if len(actions) == 1:
            return actions[0]()
        before, assumes = self.state, self.assumes
        outcomes, states = [], []
        for action in actions:
            self.disk.allowance.spend(5 + 2 * before.size)
            self.state, self.assumes = before.copy(), (*assumes, cause)
            outcomes.append(action())
            states.append(self.state)
        self.state, self.assumes = merged(cause, before, states), assumes
        output = either(cause, [each.output for each in outcomes])
        return StatementResult(output, Answer.agreed(each.succeeds for each in outcomes))

    def under_each_choice(
        self, unknowns: list[Unknown], action: Callable[[dict[Unknown, Text]], StatementResult]
    ) -> StatementResult:
        first, *others = choices(unknowns)
        if not others:
            return action(first)
        return self.branches(next(iter(first)), [partial(action, choice) for choice in (first, *others)])

    def jump(self, kind: str) -> None:
        self._jumps.setdefault(kind, []).append((self._copy(), self.assumes))
        self.state.is_live = False

    def until_jump(self, kind: str, action: Callable[[], StatementResult]) -> StatementResult:
        """Do something that `break`, `continue` or `return` may leave early."""
        outer, before = self._jumps.pop(kind, None), self._copy()
        outcome = action()
        # The last to leave needed no test, if nothing goes on past it.
        for state, assumes in reversed(self._jumps.pop(kind, [])):
            self.disk.allowance.spend(2 * state.size)
            self.state = merged(assumes[-1], before, [state, self.state]) if assumes else state
            outcome = outcome._replace(succeeds=Answer.UNKNOWN)
        if outer:
            self._jumps[kind] = outer
        return outcome

    def _output_of(self, part: OutputPart) -> Text:
        output = self.run(Subshell(part.body), Stream()).output
        return without_final_newlines(output.as_text(Unknown(part.span, "the output of a command")))

    def _redirected(self, statement: Redirected, stdin: Stream) -> StatementResult:
        written: tuple[Text, bool] | None = None
        for each in statement.redirections:
            target = self.expander.text(each.target)
            if each.operator.startswith("<<"):
                stdin = literal(Text(target, "\n") if each.operator == "<<<" else target)
            elif each.operator == "<" and each.descriptor in ("", "0"):
                stdin = self._read(target)
            elif ">" in each.operator and each.descriptor in ("", "1"):
                written = Text("/dev/null") if each.operator == ">&" else target, each.operator.endswith(">>")
        outcome = self.run(statement.body, stdin)
        if written is None:
            return outcome
        name, appends = written
        for path in self._paths(name):
            if path.known and not path.start.startswith("/dev/"):
                earlier = self.trace.read(path) if appends else Stream()
                self._write(path.start, concatenated([earlier, outcome.output]), statement.span)
        return outcome._replace(output=Stream())

    def _paths(self, name: Text) -> list[Text]:
        return [path_in(folder, each) for folder in self.state.folder.readings() for each in name.readings()]

    def _read(self, name: Text) -> Stream:
        streams = [self.trace.read(path) for path in self._paths(name)]
        unknowns = self.state.folder.unknowns + name.unknowns
        return either(unknowns[0], streams) if unknowns else streams[0]

    def _write(self, path: str, content: Stream, span: Span) -> None:
        self.disk.allowance.spend(len(content.passages))
        if self.assumes and path in self.trace.generated:
            content = either(self.assumes[-1], [self.trace.generated[path].content, content])
        self.trace.generated[path] = Generation(span, content)

    def _if(self, statement: IfStatement, stdin: Stream) -> StatementResult:
        def branch(body: Statement | None, status: Answer) -> StatementResult:
            return StatementResult(succeeds=status) if body is None else self.run(body, stdin)

        test = self.run(statement.test, stdin)
        if not self.state.is_live:
            return test
        actions = []
        if test.succeeds is not Answer.NO:
            actions.append(partial(branch, statement.then, Answer.YES))
        if test.succeeds is not Answer.YES:
            actions.append(partial(branch, statement.otherwise, Answer.NO))
        outcome = self.branches(Unknown(statement.span, "this condition"), actions)
        return StatementResult(concatenated([test.output, outcome.output]), outcome.succeeds)

    def _case(self, statement: CaseStatement, stdin: Stream) -> StatementResult:
        word = self.expander.text(statement.word)
        actions: list[Callable[[], StatementResult]] = []
        for written, body in statement.arms:
            patterns = [self.expander.pattern(each) for each in written]
            self.disk.allowance.spend(sum(each.size + 10 for each in patterns))
            answers = [
                Answer.YES if each.known == "*" else decided(fnmatchcase, word, each) for each in patterns
            ]
            if any(each is not Answer.NO for each in answers):
                actions.append(partial(self.run, body, stdin))
            if Answer.YES in answers:
                break
        else:
            actions.append(StatementResult)
        # With no arguments given, it is the later arms that are likely to be taken.
        return self.branches(Unknown(statement.span, "this case"), actions[::-1])

    def _for(self, loop: ForLoop, stdin: Stream) -> StatementResult:
        def one_round(value: Text) -> StatementResult:
            self.state.set(loop.name, value)
            return self.until_jump("continue", partial(self.run, loop.body, stdin))

        def rounds(value: Text) -> StatementResult:
            if not value.unknowns:
                return one_round(value)
            # It may be several words, of which each round has one.
            word = value.chosen({each: Text(each.opened()) for each in value.unknowns})
            return self._repeat(value.unknowns[0], partial(one_round, word))

        def under(choice: dict[Unknown, Text]) -> StatementResult:
            values = arguments_of(groups, choice, self.state.folder.chosen(choice), self.disk)
            return self.in_turn([partial(rounds, value) for value in values])

        groups = self.expander.segments(loop.words)
        return self.under_each_choice(unknowns_in(groups), under)

    def _repeat(self, cause: Unknown, one_round: Callable[[], StatementResult]) -> StatementResult:
        """Rounds of which there may be any number."""
        actions: list[Callable[[], StatementResult]] = [
            StatementResult,
            partial(self.until_jump, "continue", one_round),
        ]
        outcome = self.branches(cause, actions)
        after_one = self._copy()
        self.branches(cause, actions)
        forget_changes(cause, after_one, self.state)
        return outcome
