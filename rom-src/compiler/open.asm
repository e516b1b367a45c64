; Stage 3: from `[` to a rewritten loop, or to the head of an ordinary one.

INCLUDE "compiler/loops.inc"

; A loop of one segment with fewer terms than this is within a `jr`'s reach.
DEF SHORT_LOOP_TERMS EQU 13
DEF UNROLLED_TERMS_MOST EQU 2

SECTION "OpenLoop", ROM0
; Compiles a `[`.
OpenLoop::
	ldh_pair de, hSource
	ldh a, [hEntrySlot + 1]
	cp d
	call z, PrepareEntry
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
	ldh a, [hEntryCode + 1]
	assert ENTRY_IS_NEXT == $FF
	inc a
	jr nz, .notEntry
	sth_pair hEntryCode, hl
	xor a ; A run that comes in here has loaded no steps.
	ldh [hStepDown], a
	ldh [hStepUp], a
.notEntry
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
	assert STEP_UNTOUCHED == 1
	ldh a, [hStepDown]
	ld b, a
	cp 1
	adc 0
	ldh [hStepDown], a
	ldh a, [hStepUp]
	ld c, a
	cp 1
	adc 0
	ldh [hStepUp], a
	push bc
	ldh a, [hStop]
	cp '['
	jp nz, CompileSegment
	push hl
	ld hl, sp + 12
	ld a, [hli]
	ld e, a
	ld d, [hl]
	pop hl
	jp TryLadder

; If a loop is the one at hEntrySlot, forgets any room beyond what a check gives,
; as that is all that a run which comes in there will have.
; @param de: Its first slot, on the page of hEntrySlot
; @clobbers af
PrepareEntry:
	ldh a, [hEntrySlot]
	cp e
	ret nz
	sth hEntryCode + 1, ENTRY_IS_NEXT
	ldh a, [hRoomDown]
	call AssumedRoom
	ldh [hRoomDown], a
	ldh a, [hRoomUp]
	call AssumedRoom
	ldh [hRoomUp], a
	jp MarkDrift

; Loads the body's first step ahead of it, and the last of its first segment if
; that goes the other way. The back edge skips the loads if they still hold.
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
