" What ALE lacks.

" ALE has no snippets, so a template leaves the cursor at its end.
function! refer_ls#ale#EnterEmptyCitation() abort
  if getline(line('.') - 2, line('.')) ==# ['.[', '', '.]'] && &filetype =~# '^[ng]roff$'
    call cursor(line('.') - 1, 1)
  endif
endfunction

function! s:ShowDocument(_, message) abort
  if get(a:message, 'method', '') !=# 'window/showDocument'
    return
  endif
  let path = ale#util#ToResource(a:message.params.uri)
  if path !=# expand('%:p')
    execute 'hide edit' fnameescape(path)
  endif
  if has_key(a:message.params, 'selection')
    let start = a:message.params.selection.start
    call cursor(start.line + 1, start.character + 1)
  endif
  redraw
endfunction

function! s:Listen(_, details) abort
  call ale#lsp#RegisterCallback(a:details.connection_id, function('s:ShowDocument'))
endfunction

" Only asking for the server tells which connection it has, and that sets off ALELSPStarted again.
function! refer_ls#ale#Started() abort
  if get(b:, 'refer_ls_listens')
    return
  endif
  let b:refer_ls_listens = 1
  for linter in ale#linter#Get(&filetype)
    if linter.name ==# 'refer_ls'
      call ale#lsp_linter#StartLSP(bufnr(), linter, function('s:Listen'))
    endif
  endfor
endfunction
