; Loops such as `[>>]`, which only look for a zero. They run unchecked, because
; a guard stops them at the tape's physical end; one check follows, unless the
; first cell was already zero.

INCLUDE "compiler/compiler.inc"

DEF SCAN_COPIES EQU 3

SECTION "EmitScan", ROM0
; @param hNetMove: The stride, as an offset; at most TAPE_GUARD from ORIGIN
; @clobbers af, bc, de
EmitScan::
	call EmitMoveToOrigin
	ldh a, [hNetMove]
	ld de, OP_LD_A_HLD << 8 | OP_AND_A
	ld b, OP_INC_HL
	cp ORIGIN - 1
	jr z, .byOne
	ld d, OP_LD_A_HLI
	ld b, OP_DEC_HL
	cp ORIGIN + 1
	jr z, .byOne

	sub ORIGIN
	jr c, .strideDown
	ld c, a
	ldh a, [hStepUp]
	cp c
	call nz, EmitLoadStepUp
	ld d, OP_ADD_HL_DE
	jr .strideLoaded
.strideDown
	cpl
	inc a
	ld c, a
	ldh a, [hStepDown]
	cp c
	call nz, EmitLoadStepDown
	ld d, OP_ADD_HL_BC
.strideLoaded
	ld e, OP_CP_CELL
	ld b, OP_NOP
	ldh a, [hCpuState]
	and A_IS_ZERO
	jr nz, .zeroLoaded
	emit OP_XOR_A
.zeroLoaded
	ldh a, [hKnown]
	cp KNOWN_NONZERO
	jr z, .loop
	emit e
	jr .skip

.byOne
	; Loading steps too, so HL ends one cell too far.
	ldh [hPointerAt], a
	emit d, e
.skip
	emit OP_JR_Z, a
	scf
.loop ; Carry is set if there is a jump to patch.
	push af
	push hl
	; d, e = the opcodes that step and test; b = the one that steps back, if any.
	ldh a, [hUnrolling]
	and a
	jr z, .lastCopy
	FOR COPIES_LEFT, SCAN_COPIES - 1, 0, -1
		emit d, e, OP_JR_Z, 4 * COPIES_LEFT
	ENDR
.lastCopy
	emit d, e
	pop de
	push de
	ld a, OP_JR_NZ
	call EmitShortJumpBack
	; The zero may have been a guard's, so a failed check tests it again.
	ld de, -4
	assert OP_NOP == 0
	ld a, b
	and a
	jr nz, .haveRetry
	inc de
.haveRetry
	push hl
	add hl, de
	ld d, h
	ld e, l
	pop hl
	push de

	ldh a, [hNetMove]
	cp ORIGIN
	jr c, .checkDown
	ld c, LOW(hRoomUp)
	ld e, SIDE_UP
	jr .check
.checkDown
	ld c, LOW(hRoomDown)
	ld e, SIDE_DOWN
.check
	ldh a, [c]
	call AssumedRoom
	ldh [c], a
	ld c, e
	call EmitSafeTest
	emit a, 5
	ld a, b
	and a
	jr z, .escape
	dec hl
	emit 6, b
.escape
	ldh_pair de, hSource
	dec de
	call EmitEscape
	pop de
	ld a, OP_JR
	call EmitShortJumpBack
	pop de
	pop af
	call c, PatchShortJump
	xor a
	ldh [hCpuState], a
	sth hKnown, KNOWN_ZERO
	jp MarkDrift
