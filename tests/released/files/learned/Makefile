paper.tr:
	soelim -I lib `echo head.ms paper.ms` | refer -e $(shell echo -l3,2 -p lib/refs -p lib/more) > $@
