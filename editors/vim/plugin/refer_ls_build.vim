command! -bar -nargs=? -complete=custom,refer_ls#build#Devices ReferBuild call refer_ls#build#Start(<q-args>)
