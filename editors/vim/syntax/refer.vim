" A refer database. A field runs on until the next one or the end of its record.
if exists('b:current_syntax')
  finish
endif

syntax match referEscape /\\\%(\*\|f\)\=\%((..\|\[[^]]*\]\|.\)/ contained
syntax match referComment /^#.*/

for [s:group, s:letters] in [
      \ ['Value', '\S'], ['Author', '[AEQ]'], ['Title', 'T'], ['Date', 'D'], ['Key', '[KL]'], ['Note', '[XYZ]']]
  execute 'syntax region refer' . s:group 'matchgroup=referField start=/^%%\=' . s:letters . '/'
        \ 'matchgroup=NONE end=/\n\ze\%(%\|\s*$\)/ contains=referEscape'
        \ . (s:group =~# 'Title\|Note' ? ',@Spell' : '')
endfor
unlet s:group s:letters

syntax sync minlines=50

highlight default link referField Keyword
highlight default link referAuthor Identifier
highlight default link referTitle String
highlight default link referDate Number
highlight default link referKey Type
highlight default link referNote Comment
highlight default link referComment Comment
highlight default link referEscape SpecialChar

let b:current_syntax = 'refer'
