"""Times PyBoy for speed.rs, which starts it.

Each line of input is `FRAMES_DOWN FRAMES_UP PRESSES DRAWS MODEL PATH`. The answer is a line with
the CPU seconds of that run, or `nan` if PyBoy cannot run the ROM. Loading it is not counted.
"""

import importlib.metadata
import io
import sys
import time
from pathlib import Path

from pyboy import PyBoy


def run(down: int, up: int, presses: int, draws: bool, model: str, path: Path) -> float:
    console = PyBoy(
        io.BytesIO(path.read_bytes()),
        window="null",
        cgb=model == "cgb",
        sound_emulated=False,
        log_level="CRITICAL",
    )
    console.set_emulation_speed(0)

    def wait(frames: int) -> None:
        if draws:
            for _ in range(frames):
                console.tick(1, True, False)
        else:
            console.tick(frames, False, False)

    # Our machine starts where the boot ROM ends, and PyBoy's takes a second.
    wait(70)
    started = time.process_time()
    for press in range(presses):
        button = ("start", "a")[press % 2]
        console.button_press(button)
        wait(down)
        console.button_release(button)
        wait(up)
    seconds = time.process_time() - started
    console.stop(save=False)
    return seconds


print("peer PyBoy", importlib.metadata.version("pyboy"), flush=True)
for line in sys.stdin:
    down, up, presses, draws, model, path = line.rstrip("\n").split(" ", 5)
    try:
        seconds = run(int(down), int(up), int(presses), draws == "true", model, Path(path))
    except Exception:
        seconds = float("nan")
    print("peer", seconds, flush=True)
