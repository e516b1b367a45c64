; Each open loop has a frame on the machine's stack, so OpenLoop and CloseLoop
; are jumped to, and end by jumping back to the driver.
;
; A frame holds six pairs; from the first pushed:
;   the loop's first slot
;   its first byte of code, just past the jump that skips it
;   hRoomDown and hRoomUp on entry
;   the outer loop's hLoopFlags, and the SKIP_* bits below
;   hStepDown and hStepUp on entry
;   the same two as the body assumes them

INCLUDE "compiler/compiler.inc"

DEF B_SKIP_SHORT   EQU 0 ; The loop is skipped by a `jr`,
DEF B_SKIP_LONG    EQU 1 ; by a `jp`, or, with neither bit, never.
DEF B_SKIP_DIRTY_A EQU 2 ; A may not be 0 when it is.
