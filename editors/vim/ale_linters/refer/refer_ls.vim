call refer_ls#RegisterWithAle('refer')
