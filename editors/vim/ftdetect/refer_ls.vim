" These run after the editor's own rules, which take .ms for xmath and .ref for the B method.
autocmd BufNewFile,BufRead *.ms,*.me,*.mm,*.mom,*.tr,*.roff call refer_ls#DetectDocument()
autocmd BufNewFile,BufRead *.ref,*.refer call refer_ls#DetectDatabase()
autocmd BufRead * call refer_ls#DetectByContent()
