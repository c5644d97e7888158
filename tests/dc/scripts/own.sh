# What the command says of itself, and files as other systems save them.
dc --help | head -n 1
dc --help | grep -c -e --mathlib -e BC_LINE_LENGTH
dc -h | grep -c -e --expression
dc --man | grep -e '^\.TH' -e 'square root' | cut -d ' ' -f 1-3
dc -V | cut -d ' ' -f 1
cbc --dialect dc --emit bytecode 2>&1 | head -n 1
dc --dialect gnu -e '1 + 1'
dc -L -e '10 80 ^ p' | wc -l
printf '\357\273\2771 p\r\n[a\r\nb] Z p\r\n' | dc
printf '\377\3762\0 \0p\0\r\0\n\0' | dc
dc -e "$(printf '[a\rb] Z p\r4 p')"
dc missing 2>&1 | cut -d : -f 1-2
