; Jumps, and the places where two paths join.

INCLUDE "compiler/compiler.inc"

SECTION "Jumps", ROM0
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
PatchLongJump::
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
	ldh [hFirstLoadDown + 1], a
.downKept
	ldh a, [hStepUp]
	sub c
	ret z
	xor a
	ldh [hStepUp], a
	ldh [hFirstLoadUp + 1], a
	ret
