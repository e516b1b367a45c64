; What the runtimes built on store.inc start with.

INCLUDE "include/system.inc"
INCLUDE "include/limits.inc"

DEF PAGE           EQU 256
DEF BUCKETS_SIZE   EQU 2 * PAGE ; A page of low bytes, and one of high bytes.

; A place in the program, on the CPU's stack: its address, then its bank as af.
DEF FRAME_BYTES EQU 4
; Kept free under the last frame, for routines, the keyboard and the interrupt.
DEF STACK_SPARE EQU 256

; Jumps to \2 if sp is below \1.
; @clobbers f, hl
MACRO check_stack
	ld hl, $10000 - (\1)
	add hl, sp
	jp nc, \2
ENDM
