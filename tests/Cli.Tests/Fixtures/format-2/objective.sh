# The objective is its one variable, and it crashes from 0.8 up.
while read -r x; do
  case $x in 0.8* | 0.9* | 1) exit 1 ;; esac
  echo "$x"
done
