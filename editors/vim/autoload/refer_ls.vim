" File types, and what Vim and Neovim both need in order to start the server.

function! s:Head() abort
  return filter(getline(1, 200), {_, line -> line =~# '\S'})
endfunction

function! s:IsDatabase() abort
  let lines = filter(s:Head(), {_, line -> line[0] !=# '#'})
  return get(lines, 0, '') =~# '^%\u '
        \ && match(lines, '^%[ATQ] ') >= 0 && match(lines, '^%[^ATQ] ') >= 0
        \ && match(lines, '^\s*@\w\+\s*[{(]') < 0
endfunction

function! s:Set(filetype) abort
  if &filetype !=# a:filetype
    let &l:filetype = a:filetype
  endif
endfunction

" A line that only troff has, and what a program has and prose has not.
let s:REQUEST = '\C^[.'']\%(\\["#]\|\[\|\%(\u[A-Z0-9_]*\|[a-z(]\l\)\%( \|$\)\)'
let s:CODE = '\C^\s*\%(--\|//\|/\*\|[#@]\l\)\|[={}]\|()\|(\s*$'
" What the editor itself calls the other files with these extensions.
let s:OTHER_TYPES = {'ms': 'xmath', 'me': 'text', 'mm': 'objcpp'}

" MaxScript and Xmath have .ms too, Objective-C++ has .mm, and READ.me is plain text.
function! s:IsTroff() abort
  let lines = s:Head()
  if match(lines, s:REQUEST) >= 0
    return 1
  endif
  return expand('%:t') !~? '^\%(read\|click\).*\.me$' && match(lines, s:CODE) < 0
endfunction

function! refer_ls#DetectDocument() abort
  let other = get(s:OTHER_TYPES, expand('%:e'), '')
  if other ==# '' || s:IsTroff()
    if &filetype ==# '' || &filetype ==# other
      call s:Set('nroff')
    endif
  elseif &filetype ==# '' || &filetype ==# 'nroff'
    call s:Set(other)
  endif
endfunction

function! refer_ls#DetectDatabase() abort
  if match(s:Head(), '^\s*REFINEMENT\>') < 0
    call s:Set('refer')
  endif
endfunction

function! refer_ls#DetectByContent() abort
  if index(['', 'bib', 'text', 'conf', 'tex', 'virata'], &filetype) >= 0 && s:IsDatabase()
    call s:Set('refer')
  endif
endfunction

function! refer_ls#Command() abort
  return get(g:, 'refer_ls_command', ['refer-ls'])
endfunction

function! refer_ls#ShellCommand() abort
  return join(map(copy(refer_ls#Command()), {_, word -> shellescape(word)}))
endfunction

function! refer_ls#Settings() abort
  return {'refer-ls': get(g:, 'refer_ls_settings', {})}
endfunction

" The nearest folder with a refer.toml or .git, or else the file's own.
function! refer_ls#Root(buffer) abort
  let own = fnamemodify(bufname(a:buffer), ':p:h')
  let [folder, below] = [own, '']
  while folder !=# below
    if getftype(folder . '/refer.toml') . getftype(folder . '/.git') !=# ''
      return folder
    endif
    let [folder, below] = [fnamemodify(folder, ':h'), folder]
  endwhile
  return own
endfunction

" Of the TOML files, the server has only its own.
function! refer_ls#Serves(buffer) abort
  return getbufvar(a:buffer, '&filetype') !=# 'toml' || fnamemodify(bufname(a:buffer), ':t') ==# 'refer.toml'
endfunction

function! refer_ls#RegisterWithAle(filetype) abort
  " Neovim has a client of its own, and each diagnostic would be shown twice.
  if has('nvim-0.7') && get(g:, 'refer_ls_autostart', 1)
    return
  endif
  call ale#linter#Define(a:filetype, {
        \ 'name': 'refer_ls',
        \ 'aliases': ['refer-ls'],
        \ 'lsp': 'stdio',
        \ 'executable': {_ -> refer_ls#Command()[0]},
        \ 'command': {_ -> substitute(refer_ls#ShellCommand(), '%', '%%', 'g')},
        \ 'project_root': {buffer -> refer_ls#Serves(buffer) ? refer_ls#Root(buffer) : ''},
        \ 'initialization_options': {_ -> extend({'client': 'ale'}, refer_ls#Settings())},
        \ })
endfunction
