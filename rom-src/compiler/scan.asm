; Loops such as `[>>]`, which only look for a zero. They run unchecked, because a
; guard stops them at the tape's physical end, and one check follows. Most scans
; are short, so the first few steps come out of the room and skip that check.
;
;   test, leave if zero         unless the cell is known not to be
;   step, test, leave if zero   for each of those first steps
;   step, test                  the loop, unrolled
;   check                       which tests again if it fails
;   xor a

INCLUDE "compiler/compiler.inc"

DEF FIRST_STEPS EQU 3
DEF FIRST_CELLS_MOST EQU 12
DEF LOOP_COPIES EQU 4
DEF COPY_BYTES  EQU 4
DEF CHECK_BYTES EQU 11 ; And one more with a step back.

SECTION "EmitScan", ROM0
; @param hNetMove: The stride, as an offset; at most TAPE_GUARD from ORIGIN
; @clobbers af, bc, de
EmitScan::
	call EmitMoveToOrigin
	ldh a, [hCpuState]
	push af
	ldh a, [hNetMove]
	sub ORIGIN
	jr c, .down
	ld c, a
	dec a
	ld de, OP_LD_A_HLI << 8 | OP_AND_A
	ld b, OP_DEC_HL
	jr z, .byOne
	ldh a, [hStepUp]
	cp c
	call nz, EmitLoadStepUp
	ld d, OP_ADD_HL_DE
	jr .strideLoaded
.down
	cpl
	ld c, a
	inc c
	and a
	ld de, OP_LD_A_HLD << 8 | OP_AND_A
	ld b, OP_INC_HL
	jr z, .byOne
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
	emit OP_LD_A_D ; Unlike `xor a`, it keeps the zero flag.
.zeroLoaded
	sth hCpuState, A_IS_ZERO | A_IS_CELL
	jr .chosen
.byOne
	; Loading steps too, so HL ends one cell too far.
	ldh a, [hNetMove]
	ldh [hPointerAt], a
	sth hCpuState, A_IS_ZERO
	emit d

.chosen ; d, e = the opcodes that step and test; b = the one that steps back, if any.
	pop af
	push bc
	push af
	call TakeFirstSteps
	assert COPY_BYTES == 4 && OP_NOP == 0
	ldh a, [hUnrolling]
	and LOOP_COPIES - 1
	inc a
	ldh [hScratch], a
	add c
	add a
	add a
	inc b
	dec b
	ld b, CHECK_BYTES
	jr z, .haveSize
	inc b
.haveSize
	add b
	ld b, a ; b = bytes from the first step to the end.
	ldh a, [hKnown]
	cp KNOWN_NONZERO
	jr z, .skipsNothing
	pop af
	and Z_IS_CELL
	jr nz, .flagReady
	emit e
.flagReady
	emit OP_JR_Z, b
	jr .tested
.skipsNothing
	pop af
.tested
	call EmitCopies

	ldh a, [hScratch]
	dec a
	ld c, a
	add a
	add a
	add COPY_BYTES
	ld b, a
	push bc
	call EmitCopies
	pop bc
	emit d, e, OP_JR_NZ
	xor a
	sub b
	emit a

	ld c, SIDE_UP
	ldh a, [hNetMove]
	cp ORIGIN
	jr nc, .haveSide
	ld c, SIDE_DOWN
.haveSide
	call EmitSafeTest
	emit a, 5
	pop bc
	; The zero may have been a guard's, so a failed check goes back to the last test.
	ld c, -(CHECK_BYTES - 1) - 3
	ld a, b
	and a
	jr z, .escape
	dec hl
	emit 6, b
	ld c, -CHECK_BYTES - COPY_BYTES
.escape
	ldh_pair de, hSource
	dec de
	call EmitEscape
	emit OP_JR, c, OP_XOR_A
	sth hKnown, KNOWN_ZERO
	jp MarkDrift

; Decides how many steps go unchecked, and leaves the room that any way out has.
; @param  c: The stride's size
; @return c: The steps
; @clobbers af
TakeFirstSteps:
	push hl
	push de
	ld hl, hRoomUp
	ldh a, [hNetMove]
	cp ORIGIN
	jr nc, .haveSide
	ld l, LOW(hRoomDown)
.haveSide
	ld de, FIRST_CELLS_MOST ; d = steps so far, and e = cells to spare.
	ldh a, [hUnrolling]
	and a
	jr z, .taken
.nextStep
	ld a, e
	sub c
	jr c, .taken
	ld e, a
	ld a, [hl]
	sub c
	jr c, .taken
	ld [hl], a
	inc d
	ld a, d
	cp FIRST_STEPS
	jr nz, .nextStep
.taken
	ld a, [hl]
	call AssumedRoom
	ld [hl], a
	ld c, d
	pop de
	pop hl
	ret

; Emits a step, a test and a jump on zero, some times over.
; @param b:    Bytes from here to where they all jump
; @param c:    How many times
; @param d, e: The opcodes that step and test
; @clobbers af, bc
EmitCopies:
	inc c
.next
	dec c
	ret z
	emit d, e, OP_JR_Z
	ld a, b
	sub COPY_BYTES
	ld b, a
	emit a
	jr .next
