; Stage 2: from a segment to additions.

INCLUDE "compiler/compiler.inc"

SECTION "EmitSegment", ROM0
; Emits the segment last read. The cell on which it ends is changed last, so
; that a bracket after it finds the zero flag ready.
; @clobbers af, bc, de
EmitSegment::
	ldh a, [hNetMove]
	cp ORIGIN
	ldh a, [hOriginAdd]
	jr nz, .leavesOrigin
	call .emitTerms
	ldh a, [hOriginAdd]
	and a
	ret z
	ldh a, [hKnown]
	assert KNOWN_NOTHING == 0 && KNOWN_ZERO << 1 == KNOWN_NONZERO
	and KNOWN_ZERO
	add a
	ldh [hKnown], a
	ret

.leavesOrigin
	and a
	jr z, .originDone
	call EmitMoveToOrigin
	ldh a, [hOriginAdd]
	call EmitOriginAdd
.originDone
	xor a
	ldh [hKnown], a
	call .emitTerms
	jp AdvanceOrigin

.emitTerms ; a = what the last cell gets beside its terms
	ldh [hScratch], a
	ld de, wTerms
	jr .more
.nextTerm
	ld a, [de]
	inc e
	ld b, a
	ldh a, [hNetMove]
	cp b
	jr z, .putOff
	call EmitMove
	ld a, [de]
	call EmitAdd
.termDone
	inc e
.more
	ldh a, [hTermsEnd]
	cp e
	jr nz, .nextTerm
	ldh a, [hScratch]
	and a
	ret z
	ld e, a
	ldh a, [hNetMove]
	ld b, a
	call EmitMove
	ld a, e
	jr EmitAdd
.putOff
	ld a, [de]
	ld b, a
	ldh a, [hScratch]
	add b
	ldh [hScratch], a
	jr .termDone

; EmitAdd for the cell that hKnown is about.
EmitOriginAdd:
	ld c, a
	ldh a, [hKnown]
	cp KNOWN_ZERO
	ld a, c
	jr nz, EmitAdd
	ldh a, [hCpuState]
	bit B_A_IS_ZERO, a
	jr z, .notLoaded
	or A_IS_CELL
	ldh [hCpuState], a
	ld a, c
	jr EmitAdd
.notLoaded
	ld a, c
	inc a
	cp 3
	ld a, c
	jr c, EmitAdd
	emit OP_LD_A_N, c, OP_LD_CELL_A
	sth hCpuState, A_IS_CELL | JUST_STORED
	ret

; Emits an addition to [hl].
; @param a: The amount
; @clobbers af, bc
EmitAdd:
	ld c, a
	inc a
	cp 3
	ldh a, [hCpuState]
	bit B_JUST_STORED, a
	jr z, .noStore
	dec hl ; That store is about to be overwritten.
.noStore
	bit B_A_IS_CELL, a
	jr nc, .wide
	jr nz, .stepA
	and A_IS_ZERO
	or Z_IS_CELL | JUST_STEPPED
	ldh [hCpuState], a
	ld a, c
	rlca
	ld a, OP_INC_CELL
	assert OP_DEC_CELL == OP_INC_CELL + 1
	adc 0
	emit a
	ret
.stepA
	ld a, c
	rlca
	ld a, OP_INC_A
	assert OP_DEC_A == OP_INC_A + 1
	adc 0
	emit a
	jr EmitStoreResult
.wide
	jr nz, .loaded
	emit OP_LD_A_CELL
.loaded
	emit OP_ADD_N, c
	fallthrough EmitStoreResult

; Emits the store of a sum in A.
; @clobbers a
EmitStoreResult::
	emit OP_LD_CELL_A
	sth hCpuState, A_IS_CELL | Z_IS_CELL | JUST_STORED
	ret

SECTION "EmitLoadCell", ROM0
; Brings the current cell into A.
; @clobbers af, bc
EmitLoadCell::
	call EmitMoveToOrigin
	ldh a, [hCpuState]
	bit B_A_IS_CELL, a
	ret nz
	and Z_IS_CELL
	or A_IS_CELL
	ldh [hCpuState], a
	emit OP_LD_A_CELL
	ret

SECTION "EmitTestCell", ROM0
; Makes the zero flag describe the current cell.
; @clobbers af, bc
EmitTestCell::
	call EmitMoveToOrigin
	ldh a, [hCpuState]
	bit B_Z_IS_CELL, a
	ret nz
	ld b, a
	sth hCpuState, A_IS_CELL | Z_IS_CELL
	bit B_A_IS_CELL, b
	jr nz, .loaded
	bit B_A_IS_ZERO, b
	jr z, .load
	emit OP_OR_CELL
	ret
.load
	emit OP_LD_A_CELL
.loaded
	emit OP_AND_A
	ret
