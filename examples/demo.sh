#!/bin/sh
# Shows the tools at work on the files beside it. `make demo` puts them on the path.
set -eu
cd "$(dirname "$0")"

show() {
    printf '\n$ %s\n' "$*"
    "$@"
}

# The draft has three mistakes on purpose, so this check exits 1.
show refer-ls check draft.ms || [ $? -eq 1 ]
show refer-ls check --diff draft.ms || [ $? -eq 1 ]
show refer-ls explain paper.ms
show refer-ls check --strict paper.ms

# Debian's groff-base has the program but not the ms macros.
if groff -ms -z </dev/null 2>/dev/null; then
    printf '\n$ refer paper.ms | groff -ms -Tutf8\n'
    refer paper.ms | groff -ms -Tutf8 -P-cbou | cat -s
else
    printf '\nInstall groff to see the paper typeset. This is what it would be given:\n'
    show refer paper.ms
fi

if groff -ms -z </dev/null 2>/dev/null; then
    printf '\n$ refer --style apa paper.ms | groff -ms -Tutf8\n'
    refer --style apa paper.ms | groff -ms -Tutf8 -P-cbou | cat -s
fi
