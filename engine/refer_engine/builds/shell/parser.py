"""The statements of a shell script: POSIX's, with bash's arrays, `function` and `[[`."""

import re
from collections.abc import Iterator

from refer_engine.builds.shell.scanner import ShellSyntaxError, WordScanner, quoted_parts
from refer_engine.builds.shell.syntax import (
    CaseStatement,
    ForLoop,
    FunctionDefinition,
    IfStatement,
    Negation,
    ParameterPart,
    Pipeline,
    PlainPart,
    Redirected,
    Redirection,
    ShellAssignment,
    ShellWord,
    SimpleCommand,
    Statement,
    StatementList,
    Subshell,
    UnknownPart,
    WhileLoop,
    plain_text,
)
from refer_engine.builds.values import Text, Unknown

DECLARATIONS = ("export", "local", "readonly", "declare", "typeset")
_BLANKS = re.compile(r"(?:[ \t]+|\\\n)*(?:#[^\n]*)?")
_KEYWORD = re.compile(r"(?:[a-z]+|[{}!]|\[\[)(?=[\s;&|()<>]|$)")
_CLOSING = ("then", "elif", "else", "fi", "do", "done", "esac", "}")
_REDIRECTION = re.compile(r"(\d*)(<<<|<<-?|<>|<&|>&|>>|>\||&>>?|<|>)(?!\()")
_ASSIGNMENT = re.compile(r"([A-Za-z_]\w*)(\+?)=")
_FUNCTION = re.compile(r"function[ \t]+([\w.:-]+)(?:[ \t]*\([ \t]*\))?|([\w.:-]+)[ \t]*\([ \t]*\)")


class ShellParser(WordScanner):
    """Raises ShellSyntaxError, with `at` near the fault."""

    _here_documents: tuple[Redirection, ...] = ()

    def script(self) -> Iterator[Statement]:
        """One at a time, as the shell reads them, so that what comes before a fault still counts."""
        while self._skip_lines():
            yield self._terminated()

    def statements_in(self, text: Text) -> Statement:
        parser = ShellParser(text, self.span(self.at), self.allowance, self.depth + 1)
        return StatementList(tuple(parser.script()))

    def enclosed_statements(self) -> Statement:
        body = self._statements()
        self.expect(")")
        return body

    def _skip_blanks(self) -> None:
        blanks = _BLANKS.match(self.text, self.at)
        self.at = blanks.end() if blanks else self.at

    def _sees(self, *strings: str) -> bool:
        self._skip_blanks()
        return self.text.startswith(strings, self.at)

    def _takes(self, string: str) -> bool:
        if not self._sees(string):
            return False
        self.at += len(string)
        return True

    def _keyword(self) -> str:
        self._skip_blanks()
        found = _KEYWORD.match(self.text, self.at)
        return found[0] if found else ""

    def _takes_keyword(self, keyword: str) -> bool:
        return self._keyword() == keyword and self._takes(keyword)

    def _expect_keyword(self, keyword: str) -> None:
        if not self._takes_keyword(keyword):
            raise ShellSyntaxError

    def _skip_lines(self) -> bool:
        """Whether anything follows."""
        while self._takes("\n"):
            self.allowance.spend()
            self._read_here_documents()
        return self.at < len(self.text)

    def _read_here_documents(self) -> None:
        pending, self._here_documents = self._here_documents, ()
        for redirection in pending:
            tabs = r"\t*" if redirection.operator == "<<-" else ""
            mark = re.escape(str(plain_text(redirection.target) or ""))
            self.allowance.spend(50 + len(mark))
            end = re.compile(f"^{tabs}{mark}$\n?", re.M).search(self.text, self.at)
            body = self.between(self.at, end.start() if end else len(self.text))
            self.at = end.end() if end else len(self.text)
            if any(part.is_quoted for part in redirection.target):
                redirection.target = tuple(quoted_parts(body))
            else:
                parser = ShellParser(body, self.span(self.at), self.allowance, self.depth)
                redirection.target = parser.word("", is_quoted=True, has_quotes=False)

    def _statements(self) -> Statement:
        self.enter()
        statements = []
        while self._skip_lines() and not self._sees(")", ";;", ";&") and self._keyword() not in _CLOSING:
            statements.append(self._terminated())
        self.depth -= 1
        return StatementList(tuple(statements))

    def _terminated(self) -> Statement:
        statement = self._and_or()
        if not self._sees(";;", ";&") and not self._takes(";") and self._takes("&"):
            statement = Subshell(statement)
        if self._here_documents:
            self._skip_lines()
        return statement

    def _and_or(self) -> Statement:
        depth = self.depth
        self._skip_blanks()
        start, statement = self.at, self._pipeline()
        while self._sees("&&", "||"):
            self.enter()
            if self._takes("&&"):
                statement = IfStatement(statement, self._and_chain(), None, self.span(start))
            elif self._takes("||"):
                statement = IfStatement(statement, None, self._pipeline(), self.span(start))
        self.depth = depth
        return statement

    def _and_chain(self) -> Statement:
        """Grouped to the right, so that each command sees all that those before it did."""
        start, first = self.at, self._pipeline()
        if not self._takes("&&"):
            return first
        self.enter()
        return IfStatement(first, self._and_chain(), None, self.span(start))

    def _pipeline(self) -> Statement:
        self._skip_lines()
        is_negated = self._takes_keyword("!")
        stages = [self._command()]
        while not self._sees("||") and (self._takes("|&") or self._takes("|")):
            self._skip_lines()
            stages.append(self._command())
        statement = Pipeline(tuple(stages)) if len(stages) > 1 else stages[0]
        return Negation(statement) if is_negated else statement

    def _command(self) -> Statement:
        self._skip_blanks()
        start = self.at
        redirections: list[Redirection] = []
        body = self._compound(start) or self._simple(start, redirections)
        while redirection := self._redirection():
            redirections.append(redirection)
        if self.at == start:
            raise ShellSyntaxError
        return Redirected(body, tuple(redirections), self.span(start)) if redirections else body

    def _compound(self, start: int) -> Statement | None:
        if self._sees("(("):
            self.skip_parentheses()
            return self._unknown_test(start)
        if self._takes("("):
            return Subshell(self.enclosed_statements())
        if function := _FUNCTION.match(self.text, self.at):
            self.at = function.end()
            self._skip_lines()
            self.enter()
            definition = FunctionDefinition(function[1] or function[2], self._command(), self.span(start))
            self.depth -= 1
            return definition
        keyword = self._keyword()
        if keyword in _CLOSING:
            raise ShellSyntaxError
        if keyword not in ("{", "if", "for", "while", "until", "case", "[["):
            return None
        self._takes(keyword)
        match keyword:
            case "{":
                return self._up_to("}")
            case "if":
                return self._if(start)
            case "for":
                return self._for(start)
            case "case":
                return self._case(start)
            case "[[":
                self.at = max(self.at, self.text.find("]]", self.at))
                self.expect("]]")
                return self._unknown_test(start)
        return WhileLoop(self._up_to("do"), self._up_to("done"), self.span(start))

    def _unknown_test(self, start: int) -> Statement:
        span = self.span(start)
        operand = UnknownPart(Unknown(span, "this test"), True)
        return SimpleCommand((), ((PlainPart("test", True),), (operand,)), span)

    def _up_to(self, keyword: str) -> Statement:
        body = self._statements()
        self._expect_keyword(keyword)
        return body

    def _if(self, start: int) -> Statement:
        test = self._up_to("then")
        span, then = self.span(start), self._statements()
        if self._takes_keyword("elif"):
            self.enter()
            otherwise = self._if(self.at)
            self.depth -= 1
        else:
            otherwise = self._statements() if self._takes_keyword("else") else StatementList(())
            self._expect_keyword("fi")
        return IfStatement(test, then, otherwise, span)

    def _for(self, start: int) -> Statement:
        name = ""
        if self._sees("(("):
            self.skip_parentheses()
        else:
            name = str(plain_text(self.word()))
        self._skip_lines()
        all_arguments: ShellWord = (ParameterPart("@", True, self.span(start)),)
        words = self._words() if self._takes_keyword("in") else (all_arguments,)
        span = self.span(start)
        self._takes(";")
        self._skip_lines()
        self._expect_keyword("do")
        body = self._up_to("done")
        return ForLoop(name, words, body, span) if name else WhileLoop(StatementList(()), body, span)

    def _case(self, start: int) -> Statement:
        self._skip_blanks()
        word, span = self.word(), self.span(start)
        self._skip_lines()
        self._expect_keyword("in")
        arms = []
        while self._skip_lines() and self._keyword() != "esac":
            self._takes("(")
            patterns = self._words()
            while self._takes("|"):
                patterns += self._words()
            self.expect(")")
            arms.append((patterns, self._statements()))
            self._takes(";;")
        self._expect_keyword("esac")
        return CaseStatement(word, tuple(arms), span)

    def _words(self) -> tuple[ShellWord, ...]:
        words = []
        while word := self._next_word():
            words.append(word)
        return tuple(words)

    def _next_word(self) -> ShellWord:
        if not self._sees("<(", ">("):
            return self.word()
        start = self.at
        self.at += 2
        self.enclosed_statements()
        return (UnknownPart(Unknown(self.span(start), "a process substitution"), True),)

    def _simple(self, start: int, redirections: list[Redirection]) -> Statement:
        assignments: list[ShellAssignment] = []
        words: list[ShellWord] = []
        may_assign = True
        while True:
            if redirection := self._redirection():
                redirections.append(redirection)
            elif may_assign and (assignment := self._assignment()):
                assignments.append(assignment)
            elif word := self._next_word():
                if not words:
                    may_assign = str(plain_text(word)) in DECLARATIONS
                words.append(word)
            else:
                return SimpleCommand(tuple(assignments), tuple(words), self.span(start))

    def _assignment(self) -> ShellAssignment | None:
        found = _ASSIGNMENT.match(self.text, self.at)
        if not found:
            return None
        self.at = found.end()
        if not self.text.startswith("(", self.at):
            return ShellAssignment(found[1], bool(found[2]), self.word())
        self.at += 1
        elements: list[ShellWord] = []
        while self._skip_lines() and (words := self._words()):
            elements += words
        self.expect(")")
        return ShellAssignment(found[1], bool(found[2]), (), tuple(elements))

    def _redirection(self) -> Redirection | None:
        self._skip_blanks()
        found = _REDIRECTION.match(self.text, self.at)
        if not found:
            return None
        self.at = found.end()
        redirection = Redirection(found[1], found[2], self._next_word())
        if not redirection.target:
            raise ShellSyntaxError
        if redirection.operator in ("<<", "<<-"):
            self._here_documents += (redirection,)
        return redirection
