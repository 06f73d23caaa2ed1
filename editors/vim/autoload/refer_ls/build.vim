" :ReferBuild, by the command refer-ls build. It runs in the background and fills the quickfix list.

function! s:Finish(lines) abort
  let format = '%f:%l:%v: %t%*[a-z]: %m,%-G%.%#'
  call setqflist([], ' ', {'title': 'refer-ls build', 'lines': a:lines, 'efm': format})
  let problems = len(getqflist())
  let last = get(filter(copy(a:lines), {_, line -> line !=# ''}), -1, '')
  echomsg last . (problems ? printf(' (%d in the quickfix list)', problems) : '')
endfunction

function! refer_ls#build#Start(device) abort
  if expand('%') ==# ''
    echoerr 'Save the document first'
    return
  endif
  wall
  let device = a:device ==# '' ? 'pdf' : a:device
  if has('nvim') && luaeval("require('refer_ls.build').start(_A)", device)
    return
  endif
  let command = refer_ls#Command() + ['build', '-T', device, expand('%:p')]
  if !executable(command[0])
    echoerr command[0] . ' is not installed, or not on the PATH'
  elseif has('nvim')
    call jobstart(command, {'stderr_buffered': 1, 'on_stderr': {_, lines, __ -> s:Finish(lines)}})
  else
    let lines = []
    call job_start(command, {
          \ 'in_io': 'null',
          \ 'callback': {_, line -> add(lines, line)},
          \ 'close_cb': {_ -> s:Finish(lines)},
          \ })
  endif
endfunction

function! refer_ls#build#Devices(...) abort
  return "pdf\nps\ndvi\nutf8\nlatin1\nascii"
endfunction
