; The interpreter's memory, which takes the place of the first generated code:
;   wGeneratedCode  the stack, up to LOOP_STACK_TOP
;   SKIP_MEMORY     as much for skipping loops as the tape leaves room for
;   hHotCodeStart   compiled loops, up to the tape

INCLUDE "runner/run.inc"

DEF LOOP_STACK_TOP EQU $C400
DEF SKIP_MEMORY EQU LOOP_STACK_TOP
; wTerms, just below, is free whenever the stack is at its deepest.
assert LOOP_STACK_TOP - wTerms >= 2 * MAX_NESTING + 128

; Goes to the next slot's handler, in 8 M-cycles.
MACRO dispatch
	ld a, [de]
	inc de
	ld l, a
	ld l, [hl]
	jp hl
ENDM
