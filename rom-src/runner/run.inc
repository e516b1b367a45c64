; How a run lays out the workspace. docs/design/runner.md gives the reasons.
;
; The tape is a ring, stored right to left at the top of WRAM, so that it grows
; down towards the code. Only the pages reached so far are cleared and in use.
;
;   $C100  tables, then generated code, growing up
;   $CC1C  guard: always 0, so that a scan stops here at the latest
;   $CC3C  margin           \
;   $CD00  safe zone         | the 5000 cells
;   $DF00  margin           /
;   $DFC4  guard
;
; Code may touch cells in a margin, but the pointer is brought back into the
; safe zone before it can drift further. A test of H alone decides that.

IF !DEF(RUN_INC)
DEF RUN_INC EQU 1

INCLUDE "include/system.inc"
INCLUDE "include/limits.inc"

DEF SAFE_TOP    EQU $DF00
DEF SAFE_BOTTOM EQU $CD00
DEF TAPE_MARGIN EQU (TAPE_CELLS - (SAFE_TOP - SAFE_BOTTOM)) / 2
DEF TAPE_TOP    EQU SAFE_TOP + TAPE_MARGIN
DEF TAPE_BOTTOM EQU SAFE_BOTTOM - TAPE_MARGIN
DEF TAPE_GUARD  EQU 32
DEF FIRST_CELL  EQU SAFE_TOP - 32
assert TAPE_TOP - TAPE_BOTTOM == TAPE_CELLS
assert TAPE_MARGIN + TAPE_GUARD <= 256, "One cleared page holds a margin and a guard"

DEF MAX_TERMS EQU 24 ; Cells that one segment may change, its origin apart.
DEF HOT_BUCKETS EQU 64

; Values of hSkipMethod: how the interpreter finds the end of a loop that it skips.
RSRESET
DEF SKIP_BY_TABLE   RB
DEF SKIP_BY_MEMO    RB
DEF SKIP_BY_READING RB ; In the first pass, and only then.

; Reads slots from hl up to and including a bracket, and jumps to \1 with Z set if it
; is `[`. After SLOTS_A_ROUND others it goes on below instead.
; @param c: '[', as the brackets are the highest symbols
; @clobbers af
DEF SLOTS_A_ROUND EQU 24
MACRO read_to_bracket
	REPT SLOTS_A_ROUND
		ld a, [hli]
		cp c
		jr nc, \1
	ENDR
ENDM

; Empties the run's stack and compiles with the routine \1. If that fails, the
; interpreter goes on at hResume.
; @param  hl: The current cell
; @return hl: The same cell, in the safe zone
; @clobbers af, bc, de
MACRO compile_or_interpret
	call MakePointerSafe
	ld d, h
	ld e, l
	ldh_pair hl, hRunStack
	ld sp, hl
	push de
	ld hl, \1
	call CompileWatched
	pop hl
	jp c, Interpret
ENDM

; Opens SRAM if the slots are read from there.
; @clobbers a
MACRO open_slots
	ldh a, [hSlotGate]
	ld [rSRAM_GATE], a
ENDM

ENDC
