; Loops such as `[-]` and `[->++<]`: one segment that returns to its counter and
; changes it by an odd amount, so that it always reaches zero.

INCLUDE "compiler/compiler.inc"

; With this many targets, jumping over a zero counter pays for the test.
DEF TARGETS_WORTH_A_TEST EQU 2
; The test's `jr` has to reach over them all.
DEF TARGET_BYTES_MOST EQU 23
DEF TARGETS_IN_JR_REACH EQU 5
assert TARGETS_IN_JR_REACH * TARGET_BYTES_MOST + 5 <= 127

SECTION "EmitClear", ROM0
; Emits a loop with no targets, and any `+` and `-` after it, as one store.
; @clobbers af, bc, de
EmitClear::
	call EmitMoveToOrigin
	call ReadFinalValue
	jr nz, .nonzero
	ldh a, [hCpuState]
	and A_IS_ZERO
	jr nz, .zeroLoaded
	emit OP_XOR_A
.zeroLoaded
	emit OP_LD_CELL_A
	sth hCpuState, A_IS_ZERO | A_IS_CELL | JUST_STORED
	ret
.nonzero
	emit OP_LD_A_N, c, OP_LD_CELL_A
	sth hCpuState, A_IS_CELL | JUST_STORED
	ret

; Reads the additions that follow a loop, which say what its counter ends as.
; @return c: The value, also noted in hKnown
; @return f: Z if it is 0
; @clobbers a, de
ReadFinalValue:
	call ReadAdditions
	ld a, c
	and a
	ld a, KNOWN_ZERO
	jr z, .known
	ld a, KNOWN_NONZERO
.known
	ldh [hKnown], a
	ret

SECTION "EmitMultiply", ROM0
; Emits a loop with targets.
; @clobbers af, bc, de
EmitMultiply::
	ldh a, [hOriginAdd]
	inc a
	call nz, ScaleFactors
	ldh a, [hKnown]
	cp KNOWN_NONZERO
	jr z, .untested
	ldh a, [hTermsEnd]
	sub LOW(wTerms) + 2 * TARGETS_WORTH_A_TEST
	cp 2 * (TARGETS_IN_JR_REACH - TARGETS_WORTH_A_TEST + 1)
	jr nc, .untested

	call EmitLoadCell
	call EmitTestCell
	emit OP_JR_Z, 0
	push hl
	ldh a, [hStepDown]
	ld b, a
	ldh a, [hStepUp]
	ld c, a
	push bc
	emit OP_LD_CELL_D
	call EmitTargets
	call EmitMoveToOrigin
	pop bc
	call MergeSteps
	pop de
	call PatchShortJump
	xor a
	ldh [hCpuState], a
	sth hKnown, KNOWN_ZERO
	ret

.untested
	call EmitMoveToOrigin
	ldh a, [hCpuState]
	and JUST_STEPPED
	jr z, .load
	dec hl ; That step can be made in A.
	ld a, [hl]
	add OP_INC_A - OP_INC_CELL
	ld [hl], OP_LD_A_CELL
	inc hl
	emit a
	jr .loaded
.load
	call EmitLoadCell
	ldh a, [hCpuState]
	and JUST_STORED
	jr z, .loaded
	dec hl ; The counter is about to be overwritten.
.loaded
	call ReadFinalValue
	jr nz, .endsNonzero
	emit OP_LD_CELL_D
	jr EmitTargets
.endsNonzero
	emit OP_LD_CELL_N, c
	fallthrough EmitTargets

; Emits the additions of the counter, in A, to each target. The counter is kept
; in whichever of C and E the moves can spare; hScratch says which.
; @clobbers af, bc, de
EmitTargets::
	xor a
	ldh [hCpuState], a
	ld de, wTerms
	ld a, [de]
	inc e
	ld b, a
	call EmitMove
	ldh a, [hTermsEnd]
	cp LOW(wTerms + 2)
	jr nz, .keepForMore
	; A lone target needs no copy if its factor is a power of two, or minus one.
	ld a, [de]
	call Magnitude
	ld b, a
	dec a
	and b
	jr z, .scale
	ldh a, [hStepUp]
	cp STEP_UNTOUCHED + 1
	jr c, .keepInE
	jr .keepInC
.keepForMore
	ld a, [wTerms + 2]
	ld b, a
	ldh a, [hPointerAt]
	cp b
	jr c, .keepInC
.keepInE
	emit OP_LD_E_A
	call GiveUpE
	jr .scale
.keepInC
	emit OP_LD_C_A
	call GiveUpC

.scale
	ld a, [de]
	call Magnitude
	ld b, a
	scf
.findTopBit
	rl b ; The 1 shifted in first marks the end of the factor's bits.
	jr nc, .findTopBit
.nextBit
	sla b
	jr z, .scaled
	emit OP_ADD_A
	jr nc, .nextBit
	ldh a, [hScratch]
	or OP_ADD_R
	emit a
	jr .nextBit
.scaled
	ld a, [de]
	add a
	jr nc, .positive
	emit OP_CPL, OP_INC_A
.positive
	emit OP_ADD_CELL
.store
	call EmitStoreResult
	inc e
	ldh a, [hTermsEnd]
	cp e
	ret z

	ld a, [de]
	inc e
	ld b, a
	call FreeStepRegister
	call EmitMove
	ld a, [de]
	inc a
	jr z, .subtract
	ld b, OP_LD_A_R
	call EmitWithCounter
	jr .scale
.subtract
	emit OP_LD_A_CELL
	ld b, OP_SUB_R
	call EmitWithCounter
	jr .store

; @param b: An opcode that lacks its register
; @clobbers af
EmitWithCounter:
	ldh a, [hScratch]
	or b
	emit a
	ret

; Moves the counter out of the register that a move may load.
; @param b: The offset to be moved to
; @clobbers af
FreeStepRegister:
	ldh a, [hPointerAt]
	sub b
	ret z
	jr c, .up
	dec a
	ret z
	ldh a, [hScratch]
	cp REGISTER_C
	ret nz
	emit OP_LD_E_C
	xor a
	ldh [hCpuState], a
	jr GiveUpE
.up
	inc a
	ret z
	ldh a, [hScratch]
	cp REGISTER_E
	ret nz
	emit OP_LD_C_E
	xor a
	ldh [hCpuState], a
	fallthrough GiveUpC

; Notes that the counter is now in C, or in E.
; @clobbers af
GiveUpC:
	xor a
	ldh [hStepDown], a
	sth hScratch, REGISTER_C
	ret
GiveUpE:
	xor a
	ldh [hStepUp], a
	sth hScratch, REGISTER_E
	ret

; @param  a: A signed byte
; @return a: Its distance from 0
; @clobbers f
Magnitude:
	bit 7, a
	ret z
	cpl
	inc a
	ret

SECTION "ScaleFactors", ROM0
; Rewrites the terms as those of a loop that counts down by one.
; @param hOriginAdd: The counter's real step, odd
; @clobbers af, bc, de
ScaleFactors::
	; Find c, the rounds that a counter of 1 takes, one bit at a time.
	ldh a, [hOriginAdd]
	ld d, a
	ld bc, 1 << 8
	ld e, b ; What is left of the counter.
.nextBit
	ld a, e
	and b
	jr z, .bitDone
	or c
	ld c, a
	ld a, e
	add d
	ld e, a
.bitDone
	sla d
	sla b
	jr nc, .nextBit

	push hl
	ld hl, wTerms
.nextTerm
	inc l
	ld d, [hl]
	ld b, c
	xor a
.multiply
	srl b
	jr nc, .added
	add d
.added
	sla d
	jr nz, .multiply
	ld [hli], a
	ldh a, [hTermsEnd]
	cp l
	jr nz, .nextTerm
	pop hl
	ret
