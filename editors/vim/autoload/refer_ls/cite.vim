" :ReferCite, which lists records and cites the one that is picked.

function! refer_ls#cite#Label(found) abort
  let warning = a:found.unique ? '' : ' [no query singles it out]'
  return printf('%s: %s (%s)%s', a:found.who, a:found.title, a:found.location, warning)
endfunction

" Where the citation is to go. The server's answer holds only for the text as it is now.
function! s:Place() abort
  " In Normal mode the cursor is on a character, and the citation follows that character's word.
  let column = matchend(getline('.'), '.\=', col('.') - 1)
  return {'buffer': bufnr(), 'tick': b:changedtick, 'line': line('.') - 1, 'column': column}
endfunction

function! s:Say(message) abort
  redraw
  echohl WarningMsg
  echomsg 'refer-ls: ' . a:message
  echohl None
endfunction

function! refer_ls#cite#Insert(place, found) abort
  if bufnr() != a:place.buffer || b:changedtick != a:place.tick
    return s:Say('nothing was cited, as the text has changed')
  endif
  let insertion = a:found.insertion
  let lead = split(insertion.lead, "\n", 1)
  call append(insertion.lastLine + 1, split(insertion.lead . insertion.rest, "\n", 1))
  silent call deletebufline('', insertion.firstLine + 1, insertion.lastLine + 1)
  call cursor(insertion.firstLine + len(lead), len(lead[-1]))
endfunction

" False if there is nothing to pick from, which the writer is then told.
function! refer_ls#cite#HasRecords(words, records) abort
  if !empty(a:records)
    return v:true
  endif
  call s:Say(a:words ==# ''
        \ ? 'there are no records to cite; paste a BibTeX or RIS entry into the database'
        \ : 'no record has ' . a:words)
  return v:false
endfunction

function! s:Pick(place, words, response) abort
  if has_key(a:response, 'error')
    return s:Say(a:response.error.message)
  endif
  let records = a:response.result
  if !refer_ls#cite#HasRecords(a:words, records)
    return
  endif
  let labels = map(copy(records), {_, found -> refer_ls#cite#Label(found)})
  let Picked = {_, number -> number > 0 ? refer_ls#cite#Insert(a:place, records[number - 1]) : 0}
  if has('popupwin')
    let size = {'maxheight': max([1, &lines - 6]), 'maxwidth': &columns - 6, 'wrap': 0}
    call popup_menu(labels, extend({'title': ' Cite ', 'callback': Picked}, size))
  else
    let number = inputlist(['Cite:'] + map(labels, {at, label -> printf('%d: %s', at + 1, label)}))
    call Picked(0, number <= len(records) ? number : 0)
  endif
  redraw
endfunction

function! s:AskThroughAle(place, words, _, details) abort
  call ale#lsp#NotifyForChanges(a:details.connection_id, a:place.buffer)
  let params = {
        \ 'textDocument': {'uri': ale#util#ToURI(expand('#' . a:place.buffer . ':p'))},
        \ 'position': {'line': a:place.line, 'character': a:place.column},
        \ 'query': a:words,
        \ }
  " By a timer, so that ALE goes on reading the server's messages while the list is open.
  let Pick = {response -> timer_start(0, {_ -> s:Pick(a:place, a:words, response)})}
  call ale#lsp_linter#SendRequest(a:place.buffer, 'refer_ls', [0, 'refer-ls/search', params], Pick)
endfunction

function! refer_ls#cite#Start(words) abort
  let place = s:Place()
  if has('nvim') && luaeval("require('refer_ls.cite').start(_A[1], _A[2])", [place, a:words])
    return
  endif
  for linter in exists('g:loaded_ale') ? ale#linter#Get(&filetype) : []
    if linter.name ==# 'refer_ls'
          \ && ale#lsp_linter#StartLSP(bufnr(), linter, function('s:AskThroughAle', [place, a:words]))
      return
    endif
  endfor
  call s:Say('no server has this buffer; see :help refer-ls-setup')
endfunction
