"""The work of the classic commands around refer: keys, indexes, look-up, sorting, entry and printing."""
