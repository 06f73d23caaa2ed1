call refer_ls#RegisterWithAle('toml')
