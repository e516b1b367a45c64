#!/bin/sh
# Stands in for a later RGBDS: the real tool of the name that this is called by, found on
# $REAL_RGBDS_PATH, except that rgbasm has a new warning about every file. Being a real warning,
# it obeys -Werror. $NEW_WARNING names a file with a WARN directive.
tool=${0##*/}
PATH=$REAL_RGBDS_PATH
if [ "$tool" = rgbasm ]; then
	set -- -P "$NEW_WARNING" "$@"
fi
exec "$tool" "$@"
