#!/bin/sh
# Stands in for deqp-vk in the runner's tests: each case does what its name ends in.
while read -r case; do
    [ "${case##*.}" = absent ] && continue
    printf "\nTest case '%s'..\n" "$case"
    case "${case##*.}" in
        pass) echo "  Pass (Pass)" ;;
        fail) echo "  Fail (Wrong texel)" ;;
        skip) echo "  NotSupported (No such format at vktMock.cpp:1)" ;;
        crash) kill -KILL $$ ;;
        hang) exec sleep 600 ;;
    esac
done < cases.txt
printf "\nDONE!\n"
