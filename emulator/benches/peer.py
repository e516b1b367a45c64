"""Times PyBoy for speed.rs, which starts it.

Each line of input is `FRAMES_DOWN FRAMES_UP PRESSES DRAWS MODEL PATH`. The answer is a line with
the CPU seconds of that run, or `nan` if PyBoy cannot run the ROM. Loading it is not counted.
"""

import importlib.metadata
import io
import multiprocessing
import sys
import time
from pathlib import Path

from pyboy import PyBoy

# PyBoy hangs on a few ROMs, so it runs in a process that can be ended.
PATIENCE_SECONDS = 30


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


def main() -> None:
    print("peer PyBoy", importlib.metadata.version("pyboy"), flush=True)
    worker = multiprocessing.Pool(1)
    for line in sys.stdin:
        down, up, presses, draws, model, path = line.rstrip("\n").split(" ", 5)
        job = (int(down), int(up), int(presses), draws == "true", model, Path(path))
        try:
            seconds = worker.apply_async(run, job).get(PATIENCE_SECONDS)
        except Exception:
            seconds = float("nan")
            worker.terminate()
            worker = multiprocessing.Pool(1)
        print("peer", seconds, flush=True)


if __name__ == "__main__":
    main()
