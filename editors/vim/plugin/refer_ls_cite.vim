command! -nargs=* ReferCite call refer_ls#cite#Start(<q-args>)
