" :make checks the current file, and any others that it is given.
if exists('current_compiler')
  finish
endif
let current_compiler = 'refer-ls'

if exists(':CompilerSet') != 2
  command -nargs=* CompilerSet setlocal <args>
endif

execute 'CompilerSet makeprg=' . escape(escape(refer_ls#ShellCommand(), '%#|') . ' check %:S', ' \|"')
CompilerSet errorformat=%f:%l:%v:\ %t%*[a-z]:\ %m,%-Grefer-ls\ check:\ %*[0-9]\ %.%#fix%.%#
