; Loops such as `[>>]`, which only look for a zero. They run unchecked, because
; a guard stops them at the tape's physical end; one check follows.

INCLUDE "compiler/compiler.inc"

SECTION "EmitScan", ROM0
; @param hNetMove: The stride, as an offset; at most TAPE_GUARD from ORIGIN
; @clobbers af, bc, de
EmitScan::
	ldh a, [hNetMove]
	cp ORIGIN - 1
	jr z, .downByOne
	cp ORIGIN + 1
	jr z, .upByOne

	; The loop steps first, so it can start one stride early, or on a cell
	; that is not zero; otherwise it is entered at its test.
	ld b, a
	ldh a, [hPointerAt]
	add b
	ld e, a
	jr z, .placed
	call EmitMoveToOrigin
	ldh a, [hKnown]
	sub KNOWN_NONZERO
	ld e, a
.placed
	ldh a, [hNetMove]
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
	ldh a, [hCpuState]
	and A_IS_ZERO
	jr nz, .zeroLoaded
	emit OP_XOR_A
.zeroLoaded
	ld a, e
	and a
	jr z, .loop
	emit OP_JR, 1
.loop
	emit d
	push hl
	emit OP_CP_CELL, OP_JR_NZ, -4
	sth hPointerAt, ORIGIN
	call .testSide
	emit a, 5
	jr .retry

.downByOne
	ld de, OP_LD_A_HLD << 8 | OP_INC_HL
	jr .byOne
.upByOne
	ld de, OP_LD_A_HLI << 8 | OP_DEC_HL
.byOne
	call EmitMoveToOrigin
	push hl
	emit d, OP_AND_A, OP_JR_NZ, -4
	ldh a, [hNetMove]
	ldh [hPointerAt], a ; HL has gone one too far.
	call .testSide
	emit a, 6, e

.retry
	; The zero may have been a guard's, so the test is made again.
	ldh_pair de, hSource
	dec de
	call EmitEscape
	pop de
	ld a, OP_JR
	call EmitShortJumpBack
	xor a
	ldh [hCpuState], a
	sth hKnown, KNOWN_ZERO
	jp MarkDrift

.testSide
	ldh a, [hNetMove]
	cp ORIGIN
	ld a, CHECKED_ROOM
	jr c, .testDown
	ldh [hRoomUp], a
	ld c, SIDE_UP
	jp EmitSafeTest
.testDown
	ldh [hRoomDown], a
	ld c, SIDE_DOWN
	jp EmitSafeTest
