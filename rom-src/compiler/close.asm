; Stage 4: from `]` to a back edge, and to what is known after the loop.

INCLUDE "compiler/loops.inc"

; Bytes that a checked back edge may add after its target has been chosen.
DEF BACK_EDGE_BYTES EQU 16

; After a loop, the step \1 is \2 as on entry if the loop left it alone. If not, its
; load \3 is no outer loop's first.
; @clobbers af
MACRO leave_step
	ldh a, [\1]
	assert STEP_UNTOUCHED == 1
	dec a
	jr z, .untouched\@
	sth \3 + 1, 0
	jr .left\@
.untouched\@
	sth \1, \2
.left\@
ENDM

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
	leave_step hStepDown, b, hFirstLoadDown
	leave_step hStepUp, c, hFirstLoadUp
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
	call EmitTestCell
	pop bc
	jp MergeSteps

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
	ld b, e
	push bc
	ld a, [hli]
	ld e, a
	ld a, [hli]
	ld d, a
	call HoistFirstLoads
	pop bc
	ld a, b
	add e
	ld e, a
	adc d
	sub e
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
	jp z, EmitShortJumpBack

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
	jp PatchShortJump

.far
	ld a, c
	and a
	jr nz, .farChecked
	emit OP_JP_NZ, e, d
	ret
.farChecked
	emit OP_JR_Z, a
	push hl
	call EmitSafeTest
	add OP_JP_NZ - OP_JR_NZ
	emit a, e, d
	push de
	ldh_pair de, hResume
	call EmitEscape
	pop de
	emit OP_JP, e, d
	pop de
	jp PatchShortJump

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
