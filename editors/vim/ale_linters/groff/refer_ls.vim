call refer_ls#RegisterWithAle('groff')
