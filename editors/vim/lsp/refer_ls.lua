return require('refer_ls').config()
