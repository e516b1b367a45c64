; The interpreter's memory, which takes the place of the first generated code:
;   wGeneratedCode  the stack, up to LOOP_STACK_TOP
;   SKIP_MEMORY     a copy of the slots and a table for skipping loops, as far as
;                   the tape leaves room
;   hHotCodeStart   compiled loops, up to the tape

INCLUDE "runner/run.inc"

DEF LOOP_STACK_TOP EQU $C400
DEF SKIP_MEMORY EQU LOOP_STACK_TOP
; wTerms, just below, is free whenever the stack is at its deepest.
assert LOOP_STACK_TOP - wTerms >= 2 * MAX_NESTING + 128
DEF HOT_CODE_PAGES_LEAST EQU 4
DEF SLOTS_PAGE EQU $A0 ; Only a program in SRAM is long enough to need the skip cache.
DEF CACHED_PAGES_BELOW EQU 16 ; Longer skips are not cached.

; Goes to the next slot's handler, in 8 M-cycles.
MACRO dispatch
	ld a, [de]
	inc de
	ld l, a
	ld l, [hl]
	jp hl
ENDM

; The same when h has been used for something else.
MACRO next_slot
	ld h, HIGH(Handlers)
	dispatch
ENDM

; Passes the spaces at hl, which is not the program's end, and the next operator.
; @return a: That operator
; @clobbers f
MACRO skip_spaces
.next\@
	ld a, [hli]
	and a
	jr nz, .found\@
	ld a, [hli]
	and a
	jr z, .next\@
.found\@
ENDM

; Points hl at the skip cache's entry for the slot de.
; @param a: d & hSkipCacheMask, with carry clear
; @clobbers af
MACRO find_cached
	rra
	rra
	add HIGH(SKIP_MEMORY) - SLOTS_PAGE / 4
	ld h, a
	ld a, d
	add a
	xor e
	and 7
	xor e
	ld l, a
ENDM
