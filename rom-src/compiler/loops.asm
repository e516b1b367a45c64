; Stage 3: brackets. Each open loop has a frame on the machine's stack, so these
; routines are jumped to, and end by jumping back to the driver.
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

; A loop of one segment with fewer terms than this is within a `jr`'s reach.
DEF SHORT_LOOP_TERMS EQU 13
DEF UNROLLED_TERMS_MOST EQU 2
; Bytes that a checked back edge may add after its target has been chosen.
DEF BACK_EDGE_BYTES EQU 16

SECTION "OpenLoop", ROM0
; Compiles a `[`.
OpenLoop::
	ldh_pair de, hSource
	ldh a, [hKnown]
	cp KNOWN_ZERO
	jr z, .neverEntered
	push de
	call ReadSegment
	ldh a, [hStop]
	cp ']'
	ld d, 1 << B_SKIP_LONG
	jr nz, .ordinary

	ldh a, [hNetMove]
	cp ORIGIN
	ldh a, [hOriginAdd]
	jr nz, .moves
	rra
	jr nc, .oneSegment
	pop de
	ldh a, [hTermsEnd]
	cp LOW(wTerms)
	jr z, .clear
	call NeedSpace
	call EmitMultiply
	jp LoopDone
.clear
	call EmitClear
	jp LoopDone

.neverEntered
	push hl
	ld h, d
	ld l, e
	call FindLoopEnd
	sth_pair hSource, hl
	pop hl
	jp LoopDone

.moves
	and a
	jr nz, .oneSegment
	ldh a, [hTermsEnd]
	cp LOW(wTerms)
	jr nz, .oneSegment
	ldh a, [hNetMove]
	sub ORIGIN - TAPE_GUARD
	cp 2 * TAPE_GUARD + 1
	jr nc, .oneSegment
	pop de
	call EmitScan
	jp LoopDone

.oneSegment
	ldh a, [hTermsEnd]
	cp LOW(wTerms + 2 * SHORT_LOOP_TERMS)
	jr nc, .ordinary
	ld d, 1 << B_SKIP_SHORT
	cp LOW(wTerms + 2 * UNROLLED_TERMS_MOST) + 1
	jr nc, .ordinary
	ldh a, [hUnrolling]
	ldh [hUnrollNext], a
.ordinary
	ldh a, [hKnown]
	cp KNOWN_NONZERO
	jr nz, .test
	call EmitMoveToOrigin
	ld d, 0
	jr .pushFrame
.test
	call EmitTestCell
	ldh a, [hCpuState]
	and A_IS_ZERO | A_IS_CELL
	jr nz, .skip
	set B_SKIP_DIRTY_A, d
.skip
	bit B_SKIP_SHORT, d
	ld a, OP_JR_Z
	jr nz, .skipOpcode
	emit OP_JP_Z
.skipOpcode
	emit a, a

.pushFrame
	push hl
	ldh a, [hRoomDown]
	ld b, a
	ldh a, [hRoomUp]
	ld c, a
	push bc
	; The body may assume no more room than a check on the back edge gives.
	ld a, CHECKED_ROOM
	cp b
	jr nc, .roomDownKept
	ldh [hRoomDown], a
.roomDownKept
	cp c
	jr nc, .roomUpKept
	ldh [hRoomUp], a
.roomUpKept
	ldh a, [hLoopFlags]
	ld e, a
	push de
	ldh a, [hStepDown]
	ld b, a
	ldh a, [hStepUp]
	ld c, a
	push bc
	xor a
	ldh [hLoopFlags], a
	ldh [hCpuState], a
	ldh [hStepDown], a
	ldh [hStepUp], a
	sth hKnown, KNOWN_NONZERO

	call HoistSteps
	ldh a, [hStepDown]
	ld b, a
	ldh a, [hStepUp]
	ld c, a
	push bc
	jp CompileSegment

; Loads the body's first step ahead of it, and the last of a body of one segment
; if that goes the other way. The back edge skips the loads if they still hold.
; @clobbers af, bc, de
HoistSteps:
	ld b, ORIGIN
	ldh a, [hTermsEnd]
	ld e, a
	cp LOW(wTerms)
	ldh a, [hNetMove]
	jp z, EmitLoadStep
	ld a, [wTerms]
	call EmitLoadStep
	ldh a, [hStop]
	cp ']'
	ret nz
	ld d, HIGH(wTerms)
	dec e
	dec e
	ld a, [de]
	ld b, a
	ldh a, [hNetMove]
	cp b
	ldh a, [hStepUp]
	jr nc, .haveStep
	ldh a, [hStepDown]
.haveStep
	and a
	ret nz
	ldh a, [hNetMove]
	jp EmitLoadStep

SECTION "CloseLoop", ROM0
; Compiles a `]`.
CloseLoop::
	ldh a, [hKnown]
	cp KNOWN_ZERO
	jr z, .runsOnce
	call EmitTestCell
	ldh a, [hUnrollNext]
	and a
	call nz, Unroll
	call EmitBackEdge
	ldh a, [hEarlyExit + 1]
	and a
	jr z, .exit
	ld d, a
	ldh a, [hEarlyExit]
	ld e, a
	call PatchShortJump
	xor a
	ldh [hEarlyExit + 1], a
	jr .exit
.runsOnce
	call EmitMoveToOrigin
.exit
	pop bc
	pop bc
	pop de
	ld a, d
	and 1 << B_SKIP_SHORT | 1 << B_SKIP_LONG
	call nz, MergeSteps

	ldh a, [hCpuState]
	and A_IS_ZERO | A_IS_CELL
	jr z, .haveState
	xor a
	bit B_SKIP_DIRTY_A, d
	jr nz, .haveState
	ld a, A_IS_ZERO | A_IS_CELL
.haveState
	ldh [hCpuState], a
	sth hKnown, KNOWN_ZERO

	pop bc
	call MergeRooms
	ld a, d
	pop de
	pop bc
	assert B_SKIP_SHORT == 0 && B_SKIP_LONG == 1
	rra
	jr c, .patchShort
	rra
	call c, PatchLongJump
	jp LoopDone
.patchShort
	call PatchShortJump
	jp LoopDone

; Emits a short moving loop's one segment again, so that it is checked half as often.
; @return hEarlyExit: Just past the `jr` that leaves between the two, if it did
; @clobbers af, bc, de
Unroll:
	xor a
	ldh [hUnrollNext], a
	; There must be room for the copy: a check in it would not cover that exit.
	ldh a, [hNetMove]
	sub ORIGIN
	ret z
	ld c, LOW(hRoomUp)
	jr nc, .haveDistance
	ld c, LOW(hRoomDown)
	cpl
	inc a
.haveDistance
	ld b, a
	ldh a, [c]
	cp b
	ret c
	emit OP_JR_Z, a
	sth_pair hEarlyExit, hl
	ldh a, [hCpuState]
	and A_IS_CELL
	ldh [hCpuState], a
	ldh a, [hStepDown]
	ld b, a
	ldh a, [hStepUp]
	ld c, a
	push bc
	call EmitSegment
	pop bc
	call MergeSteps
	jp EmitTestCell

; Works out the room after a loop, and returns to the outer loop's flags.
; @param b, c: hRoomDown and hRoomUp on entry
; @param e:    The outer loop's flags
; @clobbers af, bc, e
MergeRooms:
	ldh a, [hLoopFlags]
	assert B_DRIFTS == 0
	rra
	jr c, .drifts
	ld a, b
	call AssumedRoom
	push bc
	ld b, a
	ldh a, [hRoomDown]
	cp b
	pop bc
	jr z, .store ; It ends on the cell on which it began.
.drifts
	set B_DRIFTS, e
	ldh a, [hRoomDown]
	cp b
	jr nc, .haveDown
	ld b, a
.haveDown
	ldh a, [hRoomUp]
	cp c
	jr nc, .store
	ld c, a
.store
	ld a, b
	ldh [hRoomDown], a
	ld a, c
	ldh [hRoomUp], a
	ld a, e
	ldh [hLoopFlags], a
	ret

; @param  a: Room on entry to a loop
; @return a: The room that its body assumes
; @clobbers f
AssumedRoom::
	cp CHECKED_ROOM
	ret c
	ld a, CHECKED_ROOM
	ret

; Emits the jump back, with a check on each side where the body lost room.
; Call it with the loop's frame on top of the stack.
; @clobbers af, bc, de
EmitBackEdge:
	push hl
	ld hl, sp + 4
	ld a, [hli]
	ld c, a
	ld a, [hli]
	ld b, a
	ld de, 0 ; e = bytes of hoisted loads that can be skipped.
	call CountHeldSteps
	ld hl, sp + 10
	ld a, [hli]
	call AssumedRoom
	ld b, a
	ldh a, [hRoomUp]
	cp b
	ld c, d
	rl c
	ld a, [hli]
	call AssumedRoom
	ld b, a
	ldh a, [hRoomDown]
	cp b
	assert SIDE_DOWN == 1 && SIDE_UP == 2
	rl c ; c = sides to check.
	ld a, [hli]
	add e
	ld e, a
	ld a, [hli]
	adc d
	ld d, a ; de = target.
	ld a, [hli]
	ldh [hResume], a
	ld a, [hl]
	ldh [hResume + 1], a
	pop hl

	ld a, e
	sub l
	ld b, a
	ld a, d
	sbc h
	inc a
	jr nz, .far
	ld a, b
	cp 128 + BACK_EDGE_BYTES
	jr c, .far
	ld a, c
	and a
	ld a, OP_JR_NZ
	jr z, EmitShortJumpBack

	emit OP_JR_Z, a
	push hl
	call EmitSafeTest
	call EmitShortJumpBack
	push de
	ldh_pair de, hResume
	call EmitEscape
	pop de
	ld a, OP_JR
	call EmitShortJumpBack
	pop de
	jr PatchShortJump

.far
	ld a, c
	and a
	jr nz, .farChecked
	emit OP_JP_NZ, e, d
	ret
.farChecked
	emit OP_JR_Z, a
	push hl
	push de
	ldh_pair de, hResume
	call EmitCheck
	pop de
	emit OP_JP, e, d
	pop de
	jr PatchShortJump

; @param  b, c: hStepDown and hStepUp as a loop's body assumes them
; @param  e: 0
; @return e: The size of their loads if both still hold, else 0
; @clobbers af
CountHeldSteps:
	ld a, b
	and a
	jr z, .downHolds
	ldh a, [hStepDown]
	cp b
	ret nz
	ld e, 2
.downHolds
	ld a, c
	and a
	ret z
	inc e
	inc e
	ldh a, [hStepUp]
	cp c
	ret z
	ld e, 0
	ret

; @param a:  A `jr` opcode
; @param de: Its target
; @clobbers af
EmitShortJumpBack::
	emit a
	scf
	ld a, e
	sbc l
	emit a
	ret

; Points a `jp z` here. If a `jr z` reaches, that and a `nop` are no slower.
; @param de: Just past the jump
; @clobbers af, c, de
PatchLongJump:
	dec de
	ld a, l
	sub e
	ld c, a
	ld a, h
	sbc d
	jr nz, .long
	bit 7, c
	jr nz, .long
	assert OP_NOP == 0
	ld [de], a
	dec de
	ld a, c
	ld [de], a
	dec de
	ld a, OP_JR_Z
	ld [de], a
	ret
.long
	ld a, h
	ld [de], a
	dec de
	ld a, l
	ld [de], a
	ret

; Points a `jr` here.
; @param de: Just past the jump
; @clobbers af, de
PatchShortJump::
	ld a, l
	sub e
	dec de
	ld [de], a
	ret

; Forgets the steps that differ between this path and another that joins it.
; @param b, c: hStepDown and hStepUp on the other path
; @clobbers af
MergeSteps::
	ldh a, [hStepDown]
	sub b
	jr z, .downKept
	xor a
	ldh [hStepDown], a
.downKept
	ldh a, [hStepUp]
	sub c
	ret z
	xor a
	ldh [hStepUp], a
	ret
