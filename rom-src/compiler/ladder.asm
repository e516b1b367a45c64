; Ladders such as `[->+<[->+<[->+<[ ... ]]]]`, with which programs compare a cell
; with a number or carry a digit. Each rung is the same segment and a `[`, and the
; `]`s come together, so no rung repeats. A ladder of n rungs therefore takes the
; lesser of n and the counter, and multiplies by that.

INCLUDE "compiler/compiler.inc"

DEF RUNGS_LEAST EQU 4

SECTION "Ladder", ROM0
; Goes on with a loop whose frame is on the stack, and whose first segment has been
; read and stops at a `[`. Like OpenLoop, it is jumped to.
; @param de: The loop's first slot
TryLadder::
	ldh a, [hNetMove]
	cp ORIGIN
	jp nz, CompileSegment
	ldh a, [hOriginAdd]
	inc a
	and LOW(~2) ; The counter must step by one.
	jp nz, CompileSegment
	ldh a, [hNoLadderBefore]
	sub e
	ldh a, [hNoLadderBefore + 1]
	sbc d
	jp nc, CompileSegment

	push hl
	ldh_pair hl, hSource
	ld b, 0
.nextRung
	inc b
.nextSlot
	ld a, [de]
	cp [hl]
	jr nz, .counted
	inc de
	inc hl
	cp '['
	jr nz, .nextSlot
	jr .nextRung
.counted
	ld a, b
	cp RUNGS_LEAST
	jr c, .noLadder
.backToRung
	dec hl
	ld a, [hl]
	cp '['
	jr nz, .backToRung
	inc hl
	ld d, h
	ld e, l ; de = the first slot of the loop at the bottom.
	push bc
	call FindLoopEnd
	pop bc
	ld c, b
.nextClose
	ld a, [hli]
	cp ']'
	jr nz, .closesApart
	dec c
	jr nz, .nextClose
	dec hl
	sth_pair hSource, de
	pop de
	push hl ; For LoopDone: the `]` that closes the frame.
	ld h, d
	ld l, e
	push bc
	call NeedSpace
	pop bc
	call EmitLadder
	ldh a, [hLoopFlags]
	or 1 << B_IN_LADDER
	ldh [hLoopFlags], a
	xor a
	ldh [hKnown], a
	jp OpenLoop
.closesApart
	; Only the rungs whose `]` were found make a ladder, so try none above them.
	inc b
.upOneRung
	dec de
	ld a, [de]
	cp '['
	jr nz, .upOneRung
	dec b
	ld a, b
	cp c
	jr nz, .upOneRung
	sth_pair hNoLadderBefore, de
.noLadder
	pop hl
	jp CompileSegment

; @param b: The number of rungs
; @clobbers af, bc, de
EmitLadder:
	ldh a, [hOriginAdd]
	inc a
	ld c, OP_SUB_N
	jr z, .haveOpcode
	ld c, OP_ADD_N
.haveOpcode
	; A counter that runs out leaves 0, and A short by the rungs not reached.
	emit OP_LD_A_CELL, OP_LD_CELL_D, c, b, OP_JR_C
	ldh a, [hTermsEnd]
	cp LOW(wTerms)
	jr nz, .hasTargets
	emit 1, OP_LD_CELL_A
	ret
.hasTargets
	emit 2, OP_LD_CELL_A, OP_XOR_A
	ld a, c
	cp OP_SUB_N
	jr z, .haveShortfall
	emit OP_CPL
	inc b
.haveShortfall
	emit OP_ADD_N, b
	jp EmitTargets
