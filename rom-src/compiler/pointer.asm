; Moves, and the checks that keep them on the tape.

INCLUDE "compiler/compiler.inc"

; Emits a move of c cells in one direction, by the cheapest means.
; \1: hStepDown or hStepUp; \2: its loader; then the opcodes that add it, that
; step once, and that store and step.
MACRO emit_move
	ldh a, [hCpuState]
	ld b, a
	and A_IS_ZERO
	ldh [hCpuState], a
	ldh a, [\1]
	cp c
	jr nz, .notHeld\@
	assert STEP_UNTOUCHED == 1
	dec a
	jr nz, .add\@
.notHeld\@
	ld a, c
	cp 3
	jr nc, .load\@
	bit B_JUST_STORED, b
	jr z, .short\@
	dec hl
	emit \5
	dec c
	ret z
.short\@
	dec c
	jr z, .step\@
	; Two steps take as long as a load and an add, so keep any useful distance.
	ld c, 2
	ldh a, [\1]
	cp STEP_UNTOUCHED + 1
	jr c, .load\@
	emit \4
.step\@
	emit \4
	ret
.load\@
	call \2
.add\@
	emit \3
	ret
ENDM

; Notes in \2 that a load comes next, if the step \1 is still untouched.
; @clobbers af
MACRO note_first_load
	ldh a, [\1]
	assert STEP_UNTOUCHED == 1
	dec a
	jr nz, .noted\@
	sth_pair \2, hl
.noted\@
ENDM

SECTION "EmitMove", ROM0
; Brings HL to the current cell.
; @clobbers af, bc
EmitMoveToOrigin::
	ld b, ORIGIN
	fallthrough EmitMove

; Brings HL to a cell.
; @param b: Its offset
; @clobbers af, bc
EmitMove::
	ldh a, [hPointerAt]
	sub b
	ret z
	ld c, a
	ld a, b
	ldh [hPointerAt], a
	jr c, .up
	emit_move hStepDown, EmitLoadStepDown, OP_ADD_HL_BC, OP_DEC_HL, OP_LD_HLD_A
.up
	xor a
	sub c
	ld c, a
	emit_move hStepUp, EmitLoadStepUp, OP_ADD_HL_DE, OP_INC_HL, OP_LD_HLI_A

; Emits the load that makes BC step down by c.
; @clobbers af
EmitLoadStepDown::
	note_first_load hStepDown, hFirstLoadDown
	emit OP_LD_C_N
	ld a, c
	ldh [hStepDown], a
	cpl
	inc a
	emit a
	ret

; Emits the load that makes DE step up by c.
; @clobbers af
EmitLoadStepUp::
	note_first_load hStepUp, hFirstLoadUp
	emit OP_LD_E_N, c
	ldh [hStepUp], a
	ret

; Emits the load for a move that is still to come, unless it is a single step.
; @param b: The offset it starts from
; @param a: The offset it ends at
; @clobbers af, c
EmitLoadStep::
	sub b
	ld c, a
	jr c, .down
	cp 2
	ret c
	jr EmitLoadStepUp
.down
	xor a
	sub c
	ld c, a
	dec a
	ret z
	jr EmitLoadStepDown

SECTION "AdvanceOrigin", ROM0
; Makes the cell at hNetMove the current one, with a check if that uses up the room.
; @clobbers af, bc, de
AdvanceOrigin::
	ldh a, [hNetMove]
	ld b, a
	ldh a, [hPointerAt]
	sub b
	ld c, a
	rra
	xor c
	add a
	jr nc, .inReach ; The difference fits a signed byte.
	call EmitMove
	ld c, 0
.inReach
	ld a, c
	add ORIGIN
	ldh [hPointerAt], a

	ldh a, [hNetMove]
	sub ORIGIN
	jr c, .down
	ld b, a
	ldh a, [hRoomDown]
	add b
	jr nc, .roomDownFits
	sbc a
.roomDownFits
	ldh [hRoomDown], a
	ldh a, [hRoomUp]
	sub b
	ldh [hRoomUp], a
	ret nc
	sth hRoomUp, CHECKED_ROOM
	ld e, SIDE_UP
	jr .check
.down
	ld b, a ; Minus the distance.
	ldh a, [hRoomUp]
	sub b
	jr c, .roomUpFits
	ld a, $FF
.roomUpFits
	ldh [hRoomUp], a
	ldh a, [hRoomDown]
	add b
	ldh [hRoomDown], a
	ret c
	sth hRoomDown, CHECKED_ROOM
	ld e, SIDE_DOWN
.check
	call MarkDrift
	call EmitMoveToOrigin
	ld c, e
	ldh_pair de, hSource
	ldh a, [hStop]
	cp STOP_FULL
	jr z, EmitCheck
	dec de ; The stop has been read but not run.
	fallthrough EmitCheck

; Emits a check that goes on with the next instruction. HL must be on the current cell.
; @param c:  Sides to check
; @param de: The slot that comes next
; @clobbers af
EmitCheck::
	call EmitSafeTest
	emit a, 3
	xor a
	ldh [hCpuState], a
	fallthrough EmitEscape

; Emits the call for a failed check: three bytes, straight after its `jr`.
; @param de: The slot that comes next
; @clobbers a
EmitEscape::
	emit OP_RST | RecentreVector, e, d
	ret

; Emits a test of whether HL is in the safe zone. RecentreTape patches its `cp`.
; @param  c: Sides to check
; @return a: The `jr` opcode that is taken if it is
; @clobbers f
EmitSafeTest::
	emit OP_LD_A_H
	ld a, c
	cp SIDE_UP
	jr z, .up
	jr nc, .both
	emit OP_CP_N
	ldh a, [hSafeFloor]
	emit a
	ld a, OP_JR_NC
	ret
.both
	emit OP_SUB_N, HIGH(SAFE_TOP), OP_CP_N
	ldh a, [hSafeFloor]
	sub HIGH(SAFE_TOP)
	emit a
	ld a, OP_JR_NC
	ret
.up
	emit OP_CP_N, HIGH(SAFE_TOP)
	ld a, OP_JR_C
	ret

; Notes that the innermost open loop cannot be shown to end where it began.
; @clobbers af
MarkDrift::
	ldh a, [hLoopFlags]
	or 1 << B_DRIFTS
	ldh [hLoopFlags], a
	ret
