call refer_ls#RegisterWithAle('nroff')
