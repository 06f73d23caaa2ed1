if exists('g:loaded_refer_ls')
  finish
endif
let g:loaded_refer_ls = 1

" In Vim there is nothing to start: ALE finds the server in ale_linters/.
if has('nvim-0.7')
  if get(g:, 'refer_ls_autostart', 1)
    lua require('refer_ls').enable()
  endif
else
  augroup refer_ls
    autocmd!
    autocmd FileType nroff,groff,refer,toml
          \ if exists('g:loaded_ale') && &l:omnifunc ==# '' && refer_ls#Serves(bufnr())
          \ | setlocal omnifunc=ale#completion#OmniFunc | endif
  augroup END
endif

augroup refer_ls_ale
  autocmd!
  autocmd User ALECompletePost call refer_ls#ale#EnterEmptyCitation()
  autocmd User ALELSPStarted call refer_ls#ale#Started()
augroup END
