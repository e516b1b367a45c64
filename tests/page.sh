#!/usr/bin/env bash
# Opens the pages of `test --html` and `explore --html` in Chromium, where page.html inspects them:
#   tests/page.sh target/debug/brainfox [FOLDER]
# With a folder, the pages and screenshots of them are kept there.
set -euo pipefail
brainfox=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/..")
kept=${2:+$(realpath -m "$2")}
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
cp "$checkout"/emulator/examples/counter/{counter.gb,counter.sym,count-99.png} "$checkout/tests/page.html" .

patch() { printf %b "$2" | dd of=counter.gb bs=1 seek=$((0x$1)) conv=notrunc status=none; }
fails() { "$brainfox" "$@" >output.txt 2>&1 && status=0 || status=$?; ((status == 1)) || { cat output.txt >&2; exit 1; }; }

# A crashes the game. The title, which spoils the header's checksum, is markup, as is much below.
patch "$(sed -n 's/^00:\(.*\) SendCount$/\1/p' counter.sym)" '\xD3'
patch 134 '<u>TITLE</u>'
printf 'rom counter.gb\nallow bad-header\nexpect text "PRESS START"\n' >a-passes.joy
printf 'rom counter.gb\npress start\npress up 3\nprint memory wCount\nexpect screen count-99.png\n' >b-differs.joy
printf 'rom counter.gb\nexpect text "</pre><script>1" within 3 frames\n' >'c-<u>"&.joy'
fails test . --html test.html --profile --min-coverage 100
fails explore counter.gb --budget 20s --html explore.html

# The browser gets no network and none of the user's files. Its sandbox does not start as root.
browse() {
	HOME=$folder timeout 120 chromium --headless --no-sandbox --disable-gpu --user-data-dir=profile --no-first-run \
		--disable-background-networking --disable-component-update --host-resolver-rules='MAP * ~NOTFOUND' \
		--allow-file-access-from-files --virtual-time-budget=10000 "$@" 2>browser.log
}
if [[ $kept ]]; then
	mkdir -p "$kept"
	for page in test explore; do
		cp $page.html "$kept"
		browse --window-size=1200,2400 --screenshot="$kept/$page.png" "file://$folder/$page.html" >/dev/null
	done
fi
verdict=$(browse --dump-dom "file://$folder/page.html" | sed -n 's/.*<output>\(.*\)<\/output>.*/\1/p')
if [[ $verdict != passed ]]; then
	cat browser.log >&2
	echo "in the browser: ${verdict:-no verdict}" >&2
	exit 1
fi
echo "The pages are right in Chromium"
