for length in 0 1 9 ' 9 ' 011 0xC '' 9x -9; do
    echo "[$length]" $(DC_LINE_LENGTH=$length dc -e '2 240 ^ p' | head -n 1 | wc -c)
done
BC_LINE_LENGTH=5 BC_ENV_ARGS=-l dc -e '2 40 ^ p'
echo '3 k' > .dcrc
HOME=. dc -e '1 3 / p'
echo '2 3 / p' | HOME=. dc
