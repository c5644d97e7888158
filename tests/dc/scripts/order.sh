# Which programs run, in what order, and the exit status.
echo 1p > one
echo 2p > two
echo '3p q 4p' > quits
try() {
    echo "dc $*:" $(echo '9p' | dc "$@" 2> /dev/null; echo "status $?")
}
try
try one
try one -e 5p two -f two
try --expression=5p --file one --e 6p -e7p
try - one
try -f - -e 5p
try missing . one
try -e '1 0 /'
try quits one
try -e '5p q' one
try -e '[5p q]x 6p' one
try -e '[5p q 6p]x' one
try -e '5p 2Q 6p' one
try -e '[a' -e '1 s' -e f
try -e '?' -e '?' -e 5p
echo '[q]x 1p' | dc
echo "status $?"
for wrong in -x -l -e; do
    dc $wrong > /dev/null 2>&1
    echo "$wrong: status $?"
done
