" Carries out the plan in $PLAN in the current buffer, and writes what it sees to $RESULT.
let s:plan = json_decode($PLAN)
let s:deadline = localtime() + 90

function! s:Finish(result) abort
  call writefile([json_encode(a:result)], $RESULT)
  qall!
endfunction

" Typed keys are read only by the main loop, so a timer does the waiting.
function! s:When(what, Condition, Then) abort
  try
    if a:Condition()
      call a:Then()
    elseif localtime() > s:deadline
      throw 'no ' . a:what . ': ' . getline('.') . execute('messages')
    else
      call timer_start(20, {_ -> s:When(a:what, a:Condition, a:Then)})
    endif
  catch
    call s:Finish({'error': v:exception})
  endtry
endfunction

function! s:Problems() abort
  return copy(ale#engine#GetLoclist(bufnr()))
endfunction

function! s:diagnostics() abort
  call s:Finish({'value': map(s:Problems(), {_, p -> [p.lnum, getline(p.lnum)[p.col - 1 : p.end_col - 1], p.text]})})
endfunction

function! s:Preview() abort
  let shown = filter(getwininfo(), {_, window -> getbufvar(window.bufnr, '&filetype') =~# 'ale-preview'})
  return empty(shown) ? '' : join(getbufline(shown[0].bufnr, 1, '$'), "\n")
endfunction

function! s:hover() abort
  call cursor(s:plan.line, 1)
  ALEHover
  call s:When('hover', {-> s:Preview() !=# ''}, {-> s:Finish({'value': s:Preview()})})
endfunction

function! s:complete() abort
  set completeopt=menuone,noselect
  call cursor(s:plan.line, 1)
  call feedkeys('i' . repeat("\<Right>", s:plan.column) . s:plan.typed . "\<C-x>\<C-o>", 't')
  call s:When('menu', {-> pumvisible()}, function('s:Accept'))
endfunction

function! s:Accept() abort
  let menu = map(complete_info().items, {_, entry -> entry.word . ' ' . entry.menu})
  call feedkeys("\<C-n>\<C-y>\<Esc>", 't')
  call s:When('normal mode', {-> mode() ==# 'n'}, {-> s:Finish({'value': {'menu': menu, 'lines': getline(1, '$')}})})
endfunction

function! s:fix() abort
  let before = getline(s:plan.line)
  call cursor(s:plan.line, 1)
  autocmd CmdlineEnter * ++once call feedkeys("1\<CR>", 't')
  ALECodeAction
  call s:When('change', {-> getline(s:plan.line) !=# before}, {-> s:Finish({'value': getline(s:plan.line)})})
endfunction

function! s:evaluate() abort
  call execute(s:plan.commands)
  call s:Finish({'value': eval(s:plan.expression)})
endfunction

let g:ale_hover_to_preview = 1
let g:ale_hover_cursor = 0
call timer_start(0, {_ -> s:When('diagnostics',
      \ {-> s:plan.action ==# 'evaluate' || !empty(s:Problems())}, function('s:' . s:plan.action))})
