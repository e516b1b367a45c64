#!/usr/bin/env bash
# Types in a real `brainfox play` window and kills it. Needs xdotool and a display of its own:
#   xvfb-run -a tests/window.sh target/debug/brainfox
set -euo pipefail
brainfox=$(realpath "$1")
folder=$(mktemp -d)
cd "$folder"
export XDG_DATA_HOME=$folder
save=brainfox/brainfox.sav
player=
trap 'kill -9 $player 2>/dev/null || true; rm -rf "$folder"' EXIT

# Retries a command, so that a slow machine only makes this take longer.
eventually() {
	local deadline=$((SECONDS + 60))
	until "$@" 2>/dev/null; do
		if ((SECONDS > deadline)); then
			echo "never came true: $*" >&2
			cat play.log >&2
			exit 1
		fi
		sleep 0.2
	done
}

focus() { xdotool search --onlyvisible --name BrainFox windowfocus --sync; }
save_holds() { [[ $("$brainfox" save show "$save") == "$1" ]]; }
recorded_bytes() { sed -n 's/^poke hHostByte \$//p' session.joy | tr '\n' ' '; }
has_pressed_start() { (($(grep -c 'start for' session.joy) >= $1)); }
program_read() { [[ $(recorded_bytes) == *"$1 " ]]; }

# Opens a window and presses Start. The recording shows what has reached the cartridge.
open_editor() {
	rm -f session.*
	"$brainfox" play --record session.joy "$@" 2>play.log &
	player=$!
	eventually focus
	sleep 2 # A key that is down in the cartridge's first frames does not count.
	xdotool key Return
	eventually has_pressed_start 1
}

end_abruptly() {
	kill -9 "$player"
	wait "$player" 2>/dev/null || true
}

echo "typing reaches the save, and is there after a restart"
open_editor
xdotool type '+[>, <-]..'
xdotool key BackSpace
eventually save_holds '+[>, <-].'
end_abruptly
open_editor
xdotool key Down
eventually save_holds '+[>, <-].-'
xdotool key BackSpace BackSpace ctrl+z
eventually save_holds '+[>, <-].'
xdotool type + # The line above also holds between the two deletions.
eventually save_holds '+[>, <-].+'
end_abruptly

echo "a program reads text that is typed ahead, and leaves the user's save alone"
cp "$save" before.sav
# It counts for three seconds before it reads.
echo '++++++++[>-[>-[>+[-]<-]<-]<-]+[>,.<]' >echo.b
open_editor echo.b
xdotool key Return
eventually has_pressed_start 2
xdotool key a Return x
eventually program_read '61 0A 78'
end_abruptly
cmp "$save" before.sav
