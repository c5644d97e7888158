# On standard input, ? takes what is left of the program's own line.
printf '[? 7p]x 8p\n9p\n' | dc
printf '[? 7p]x\n8p\n' | dc
printf '[? ? ? 7p]x 1p\n2p\n3p\n4p\n' | dc
printf '[? f]x [open\n5p\n' | dc 2> /dev/null
