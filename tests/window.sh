#!/usr/bin/env bash
# Types in a real `brainfox play` window and kills it. Needs xdotool and a display of its own, and
# for sound pulseaudio and parec:
#   xvfb-run -a tests/window.sh target/debug/brainfox
set -euo pipefail
brainfox=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/..")
folder=$(mktemp -d)
cd "$folder"
export XDG_DATA_HOME=$folder
# Sound goes to this script's own server, or nowhere.
export HOME=$folder XDG_CONFIG_HOME=$folder XDG_RUNTIME_DIR=$folder PULSE_SERVER=unix:$folder/sound
unset PULSE_COOKIE PULSE_RUNTIME_PATH DBUS_SESSION_BUS_ADDRESS
save=brainfox/brainfox.sav
player= other= server=
trap '{ kill -9 $player $other $server; wait; } 2>/dev/null || true; rm -rf "$folder"' EXIT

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

focus() { xdotool search --onlyvisible --name "$1" windowfocus --sync; }
save_holds() { [[ $("$brainfox" save show "$save") == "$1" ]]; }
recorded_bytes() { sed -n 's/^poke hHostByte \$//p' session.joy | tr '\n' ' '; }
has_pressed_start() { (($(grep -c 'start for' session.joy) >= $1)); }
program_read() { [[ $(recorded_bytes) == *"$1 " ]]; }

# Opens a window and presses Start. The recording shows what has reached the cartridge.
open_editor() {
	rm -f session.*
	"$brainfox" play --record session.joy "$@" 2>play.log &
	player=$!
	eventually focus BrainFox
	sleep 2 # A key that is down in the cartridge's first frames does not count.
	xdotool key Return
	eventually has_pressed_start 1
}

end_abruptly() {
	kill -9 "$player"
	wait "$player" 2>/dev/null || true
}

# This takes the focus in one test. It also keeps the X server from restarting between the others.
cp "$checkout/emulator/examples/counter/counter.gb" .
"$brainfox" play counter.gb --scale 1 2>play.log &
other=$!
eventually grep -q Pause play.log
eventually focus counter.gb
xdotool key F5
eventually focus paused
xdotool search --name counter.gb set_window --name Other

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
(($(grep -c 'without sound' play.log) == 1))

echo "a key that is let go in another window erases no more"
save=focus.sav
open_editor --save "$save"
xdotool type "$(printf '+%.0s' {1..40})"
eventually save_holds '+(40)'
xdotool keydown BackSpace search --name Other windowfocus --sync keyup BackSpace
sleep 2 # A key that stayed down would now be repeating.
eventually save_holds '+(39)'
focus BrainFox
xdotool type .
eventually save_holds '+(39).'
end_abruptly

if ! type pulseaudio parec >/dev/null 2>&1; then
	echo "sound is left out: it needs pulseaudio and parec"
	exit
fi
echo "a note reaches a sound server until it is muted, and the game outlives the server"
DISPLAY='' pulseaudio -n --exit-idle-time=-1 --use-pid-file=no --disable-shm --realtime=no --high-priority=no \
	-L "module-native-protocol-unix socket=$folder/sound" -L module-null-sink 2>server.log &
server=$!
eventually test -S sound
cat >note.joy <<-'END'
	rom counter.gb
	poke rNR52 $80
	poke rNR50 $77 $FF
	poke rNR21 $80 $F0 $00 $87
	wait 600s
END
# Of a tenth of a second of what the server plays, how many bytes are not zero.
loudness() { { timeout 20 parec -d null.monitor --latency-msec 20 || true; } | head -c 17640 | tr -d '\0' | wc -c; }
is_loud() { (($(loudness) > 10000)); }
is_silent() { (($(loudness) == 0)); }
"$brainfox" play note.joy 2>play.log &
player=$!
eventually focus BrainFox
eventually is_loud
xdotool key F7
eventually is_silent
xdotool key F7
eventually is_loud
kill "$server"
eventually grep -q 'without sound' play.log
xdotool key F12
eventually test -f screenshot-1.png
end_abruptly
