from refer_ls.main import main

main()
