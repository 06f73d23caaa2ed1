"""A small database that many tests cite, and ways to write documents and ask about them."""

import os

from refer_engine.checks.files import check_files
from refer_engine.project.workspace import Workspace
from support import write_files

REFS = """\
%A Brian W. Kernighan
%A Lorinda L. Cherry
%T A System for Typesetting Mathematics
%J Comm. ACM
%V 18
%P 151-157
%D March 1975
%X Describes \\fIeqn\\fP.

%A M. E. Lesk
%T Some Applications of Inverted Indexes
%I Bell Laboratories
%D 1978
%K Lesk78

%A Niklaus Wirth
%T Program Development by Stepwise Refinement
%J Comm. ACM
%D April 1971

%A Niklaus Wirth
%T The Programming Language Pascal
%J Acta Informatica
%D 1971
%K pascal71

%A Kurt Gödel
%T Über formal unentscheidbare Sätze
%D 1931

%A Brian W. Kernighan
%T A Typesetter-independent TROFF
%R CSTR 97
%D 1982
"""


def cite(*queries):
    return "".join(f"Text.\n.[\n{query}\n.]\n" for query in queries)


def block(*commands):
    return "".join(f"{line}\n" for line in (".R1", *commands, ".R2"))


def paper(*queries, commands=()):
    return block("database refs", *commands) + cite(*queries)


def found(files, *names):
    """Write the files, and check those named or else the first."""
    write_files(files)
    paths = [os.path.abspath(name) for name in names or list(files)[:1]]
    workspace = Workspace([os.getcwd()])
    return check_files(paths, workspace), workspace


def findings(files, *names):
    return [each.finding for each in found(files, *names)[0]]


def marked(files, *names):
    """Each finding as its code and the text that it underlines."""
    return [(each.code, each.span.text) for each in findings(files, *names)]
