" A plug-in manager puts the repository's root on 'runtimepath'. The plug-in itself is in editors/vim.
if exists('g:loaded_refer_ls')
  finish
endif

let s:folder = expand('<sfile>:p:h:h') . '/editors/vim'
let &runtimepath .= ',' . escape(s:folder, ',')

augroup filetypedetect
  execute 'source' fnameescape(s:folder . '/ftdetect/refer_ls.vim')
augroup END

for s:name in readdir(s:folder . '/plugin', {name -> name =~# '\.vim$'})
  execute 'source' fnameescape(s:folder . '/plugin/' . s:name)
endfor
